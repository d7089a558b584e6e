package dev.asyncstate.jackson;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.asyncstate.Snapshot;
import dev.asyncstate.SourceKey;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads a {@link Snapshot} as JSON that can stand in an HTML script element. Only the
 * keys that it is given cross the wire, and their codecs alone decide what is built. A text holds
 * at most 16,000,000 characters and nests at most 100 deep. Immutable.
 */
public final class SnapshotJson {
  private static final int FORMAT = 1;
  private static final int MAX_LENGTH = 16_000_000;
  private static final int MAX_DEPTH = 100;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .streamWriteConstraints(
              StreamWriteConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  /** Splits an object into unread fields, so that one bad value spoils no other. */
  static final ObjectReader FIELDS =
      new ObjectMapper(JSON)
          .readerForMapOf(TokenBuffer.class)
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final Map<String, StateJson<?, ?>> byName;
  private final Function<? super Throwable, String> describe;

  private SnapshotJson(
      Map<String, StateJson<?, ?>> byName, Function<? super Throwable, String> describe) {
    this.byName = byName;
    this.describe = describe;
  }

  /** Returns the format with no keys. */
  public static SnapshotJson create() {
    return new SnapshotJson(new LinkedHashMap<>(), error -> "The request failed");
  }

  /**
   * Returns a copy that also carries the key.
   *
   * @throws IllegalArgumentException if it already carries a key of that name
   */
  public <A extends @Nullable Object, T extends @Nullable Object> SnapshotJson with(
      SourceKey<A, T> key, JacksonCodec<A> args, JacksonCodec<T> data) {
    Map<String, StateJson<?, ?>> copy = new LinkedHashMap<>(byName);
    StateJson<A, T> entry =
        new StateJson<>(
            requireNonNull(key, "key must not be null"),
            requireNonNull(args, "args must not be null"),
            requireNonNull(data, "data must not be null"));
    if (copy.put(key.getName(), entry) != null) {
      throw new IllegalArgumentException("A key named '" + key + "' was already added");
    }
    return new SnapshotJson(copy, describe);
  }

  /**
   * Returns a copy that writes this text for a Failure. The default is a fixed sentence, because an
   * exception's message may hold a server's secrets.
   */
  public SnapshotJson describingErrors(Function<? super Throwable, String> describe) {
    return new SnapshotJson(byName, requireNonNull(describe, "describe must not be null"));
  }

  /**
   * Returns the states of this format's keys, as ASCII text without angle brackets or ampersands.
   *
   * @throws IOException if a value cannot be written, or a limit is passed
   */
  public String write(Snapshot snapshot) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField("format", FORMAT);
      json.writeObjectFieldStart("states");
      for (StateJson<?, ?> entry : byName.values()) {
        entry.write(snapshot, json, describe);
      }
      json.writeEndObject();
      json.writeEndObject();
    }
    return withinLimit(escape(withinLimit(text.toString())));
  }

  /** These characters can only occur inside JSON strings, where an escape means the same. */
  private static String escape(String json) {
    StringBuilder safe = new StringBuilder(json.length());
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (c == '<' || c == '>' || c == '&' || c > '~') {
        safe.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  private static String withinLimit(String json) throws IOException {
    if (json.length() > MAX_LENGTH) {
      throw new IOException(
          "The snapshot has " + json.length() + " characters; the limit is " + MAX_LENGTH);
    }
    return json;
  }

  /**
   * Reads a snapshot. Unknown keys are ignored. An entry that cannot be read is left out and
   * reported, so its source loads as if it had not been sent.
   *
   * @throws IOException if the text is no snapshot, has a newer format, or passes a limit
   */
  public Snapshot read(
      String json, BiConsumer<? super SourceKey<?, ?>, ? super Exception> onBadEntry)
      throws IOException {
    requireNonNull(onBadEntry, "onBadEntry must not be null");
    Map<String, TokenBuffer> root = FIELDS.readValue(withinLimit(json));
    if (root == null) {
      throw new IOException("A snapshot must be a JSON object");
    }
    long format = StateJson.number(root, "format");
    if (format != FORMAT) {
      throw new IOException(
          "The snapshot has format " + format + ", but this release reads format " + FORMAT);
    }
    Map<String, TokenBuffer> states = StateJson.fields(root, "states");
    Snapshot snapshot = Snapshot.empty();
    for (StateJson<?, ?> entry : byName.values()) {
      try {
        snapshot = entry.readInto(snapshot, states);
      } catch (IOException | RuntimeException error) {
        onBadEntry.accept(entry.key, error);
      }
    }
    return snapshot;
  }
}
