package dev.asyncstate.devtools;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.io.Writer;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Turns the application's values into bounded text, and the page's text into values. */
final class Json {
  static final int MAX_CHARS = 4_000;
  static final ObjectMapper PROTOCOL = new ObjectMapper();
  private static final int MAX_DEPTH = 32;

  private final ObjectMapper mapper;

  Json(ObjectMapper original) {
    mapper = original.copy().deactivateDefaultTyping();
    mapper.disable(
        SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
        SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS,
        SerializationFeature.INDENT_OUTPUT);
    mapper.enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    mapper.disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT);
    mapper
        .getFactory()
        .setStreamWriteConstraints(
            StreamWriteConstraints.builder().maxNestingDepth(MAX_DEPTH).build());
  }

  /** Returns JSON if it can, and stops reading a value once the text is full. Null is no text. */
  String show(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    Bounded out = new Bounded();
    try {
      mapper.writeValue(out, value);
    } catch (IOException | RuntimeException | StackOverflowError error) {
      if (out.text.length() <= MAX_CHARS) {
        // A container's toString could be endless, so keep what was written of it.
        return out.text.isEmpty() ? describe(value) : out.text + "… (the rest cannot be shown)";
      }
    }
    return clip(out.text.toString());
  }

  static String describe(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    try {
      return clip(value.toString());
    } catch (RuntimeException | StackOverflowError error) {
      return "(a " + value.getClass().getName() + " that cannot be shown)";
    }
  }

  private static String clip(String text) {
    return text.length() > MAX_CHARS ? text.substring(0, MAX_CHARS) + "…" : text;
  }

  Object read(String text, Type type) {
    try {
      Object value = mapper.readValue(text, mapper.constructType(type));
      if (value == null) {
        throw new Refusal(400, "The value must not be null");
      }
      return value;
    } catch (JsonProcessingException error) {
      throw new Refusal(
          400, "That is not a " + type.getTypeName() + ": " + error.getOriginalMessage());
    }
  }

  private static final class Bounded extends Writer {
    final StringBuilder text = new StringBuilder();

    @Override
    public void write(char[] chars, int offset, int length) throws IOException {
      text.append(chars, offset, Math.min(length, MAX_CHARS + 1 - text.length()));
      if (text.length() > MAX_CHARS) {
        throw new IOException("The text is full");
      }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
