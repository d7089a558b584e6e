package dev.asyncstate.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleDeserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.module.SimpleSerializers;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.asyncstate.Pages;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes {@link Pages} as {@code {"items": [...], "layout": "..."}}, and reads that. */
@SuppressWarnings("serial") // A mapper is never serialized.
final class PagesJson {
  private PagesJson() {}

  static SimpleModule module() {
    SimpleModule module = new SimpleModule("asyncstate-pages");
    module.setSerializers(
        new SimpleSerializers() {
          @Override
          public @Nullable JsonSerializer<?> findSerializer(
              SerializationConfig config, JavaType type, BeanDescription bean) {
            return type.hasRawClass(Pages.class)
                ? new Writer(listOf(config.getTypeFactory(), type))
                : null;
          }
        });
    module.setDeserializers(
        new SimpleDeserializers() {
          @Override
          public @Nullable JsonDeserializer<?> findBeanDeserializer(
              JavaType type, DeserializationConfig config, BeanDescription bean) {
            return type.hasRawClass(Pages.class)
                ? new Reader(listOf(config.getTypeFactory(), type))
                : null;
          }
        });
    return module;
  }

  private static JavaType listOf(TypeFactory types, JavaType pages) {
    return types.constructCollectionType(List.class, pages.containedTypeOrUnknown(0));
  }

  private static final class Writer extends JsonSerializer<Pages<?>> {
    private final JavaType list;

    Writer(JavaType list) {
      this.list = list;
    }

    @Override
    public void serialize(Pages<?> pages, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      json.writeStartObject();
      json.writeFieldName("items");
      provider
          .findTypedValueSerializer(list, true, null)
          .serialize(pages.getItems(), json, provider);
      json.writeStringField("layout", pages.layout());
      json.writeEndObject();
    }
  }

  private static final class Reader extends JsonDeserializer<Pages<?>> {
    private final JavaType list;

    Reader(JavaType list) {
      this.list = list;
    }

    @Override
    public Pages<?> deserialize(JsonParser json, DeserializationContext context)
        throws IOException {
      List<Object> items = null;
      String layout = null;
      if (json.isExpectedStartObjectToken()) {
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
          JsonToken value = json.nextToken();
          if (name.equals("items")) {
            items = context.readValue(json, list);
          } else if (name.equals("layout") && value == JsonToken.VALUE_STRING) {
            layout = json.getText();
          } else {
            json.skipChildren();
          }
        }
      }
      if (items == null || layout == null) {
        throw JsonMappingException.from(json, "Pages need items and a layout");
      }
      try {
        return Pages.restore(items, layout);
      } catch (IllegalArgumentException broken) {
        throw JsonMappingException.from(json, broken.getMessage(), broken);
      }
    }
  }
}
