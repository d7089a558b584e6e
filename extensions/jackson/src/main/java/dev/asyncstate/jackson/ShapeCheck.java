package dev.asyncstate.jackson;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.util.NameTransformer;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import java.util.Iterator;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Refuses an object that lacks a field of its class. A mapper may leave out nulls or defaults, so
 * an absent field counts only if the mapper would have written it, or if a field that the class
 * does not know stands in its place.
 */
final class ShapeCheck extends DelegatingDeserializer {
  private final ObjectMapper mapper;
  private final Set<String> writable;

  ShapeCheck(JsonDeserializer<?> bean, ObjectMapper mapper, Set<String> writable) {
    super(bean);
    this.mapper = mapper;
    this.writable = writable;
  }

  @Override
  protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> bean) {
    return new ShapeCheck(bean, mapper, writable);
  }

  /** An unwrapped object has no fields of its own in the text. */
  @Override
  @SuppressWarnings("unchecked")
  public JsonDeserializer<Object> unwrappingDeserializer(NameTransformer names) {
    return (JsonDeserializer<Object>) _delegatee.unwrappingDeserializer(names);
  }

  /** A property can choose which of its value's fields are written. */
  @Override
  public JsonDeserializer<?> createContextual(
      DeserializationContext context, @Nullable BeanProperty property) throws JsonMappingException {
    JsonDeserializer<?> checked = super.createContextual(context, property);
    return property != null && StrictMapper.isCustomised(property)
        ? checked.getDelegatee()
        : checked;
  }

  @Override
  public @Nullable Object deserialize(JsonParser parser, DeserializationContext context)
      throws IOException {
    // After a type id, the parser is already inside the object.
    boolean inside = parser.hasToken(JsonToken.FIELD_NAME) || parser.hasToken(JsonToken.END_OBJECT);
    if (!(_delegatee instanceof BeanDeserializerBase bean)
        || bean.getObjectIdReader() != null
        || !(inside || parser.isExpectedStartObjectToken())) {
      return _delegatee.deserialize(parser, context);
    }
    Set<String> stored =
        context.isEnabled(MapperFeature.ACCEPT_CASE_INSENSITIVE_PROPERTIES)
            ? new TreeSet<>(String.CASE_INSENSITIVE_ORDER)
            : new TreeSet<>();
    TokenBuffer copy = context.bufferForInputBuffering(parser);
    copy.writeStartObject();
    JsonToken token = inside ? parser.currentToken() : parser.nextToken();
    for (; token == JsonToken.FIELD_NAME; token = parser.nextToken()) {
      stored.add(parser.currentName());
      copy.copyCurrentStructure(parser);
    }
    copy.writeEndObject();
    Object value = bean.deserialize(copy.asParserOnFirstToken(), context);
    if (value != null) {
      check(bean, value, stored, context);
    }
    return value;
  }

  /** Asks the class's own serializer, since the mapper may wrap the object in a type id. */
  private Set<String> writtenFields(Object value) throws IOException {
    SerializerProvider serializers = mapper.getSerializerProviderInstance();
    TokenBuffer text = serializers.bufferForValueConversion(mapper);
    serializers.findValueSerializer(value.getClass(), null).serialize(value, text, serializers);
    Set<String> names = new TreeSet<>();
    JsonParser fields = text.asParserOnFirstToken();
    while (fields.nextToken() == JsonToken.FIELD_NAME) {
      names.add(fields.currentName());
      fields.nextToken();
      fields.skipChildren();
    }
    return names;
  }

  private void check(
      BeanDeserializerBase bean, Object value, Set<String> stored, DeserializationContext context)
      throws IOException {
    Set<String> absent = new TreeSet<>();
    for (Iterator<SettableBeanProperty> all = bean.properties(); all.hasNext(); ) {
      SettableBeanProperty property = all.next();
      boolean found = stored.remove(property.getName());
      for (var alias : property.findAliases(context.getConfig())) {
        found |= stored.remove(alias.getSimpleName());
      }
      if (!found && writable.contains(property.getName())) {
        absent.add(property.getName());
      }
    }
    if (absent.isEmpty()) {
      return;
    }
    Set<String> written = writtenFields(value);
    stored.removeAll(written);
    stored.removeAll(writable);
    if (stored.isEmpty()) {
      absent.retainAll(written);
    }
    if (!absent.isEmpty()) {
      context.reportInputMismatch(
          this,
          "The value no longer fits %s: it lacks %s%s",
          handledType().getName(),
          absent,
          stored.isEmpty() ? "" : " and has " + stored);
    }
  }
}
