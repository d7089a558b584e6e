package dev.asyncstate.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Snapshot;
import dev.asyncstate.SourceKey;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One key's entry in the JSON of a snapshot. */
final class StateJson<A extends @Nullable Object, T extends @Nullable Object> {
  final SourceKey<A, T> key;
  private final JacksonCodec<A> args;
  private final JacksonCodec<T> data;

  StateJson(SourceKey<A, T> key, JacksonCodec<A> args, JacksonCodec<T> data) {
    this.key = key;
    this.args = args;
    this.data = data;
  }

  void write(Snapshot snapshot, JsonGenerator json, Function<? super Throwable, String> describe)
      throws IOException {
    AsyncState<A, T> state = snapshot.get(key);
    if (state == null) {
      return;
    }
    json.writeObjectFieldStart(key.getName());
    json.writeStringField("status", state.getStatus().name());
    json.writeNumberField("version", state.getVersion());
    json.writeNumberField("timestamp", state.getTimestamp().toEpochMilli());
    Instant producedAt = state.getDataTimestamp();
    if (producedAt != null && !producedAt.equals(state.getTimestamp())) {
      json.writeNumberField("producedAt", producedAt.toEpochMilli());
    }
    if (snapshot.isStale(key)) {
      json.writeBooleanField("stale", true);
    }
    json.writeFieldName("args");
    args.writer.writeValue(json, state.getArgs());
    json.writeFieldName("data");
    data.writer.writeValue(json, state.getData());
    if (state instanceof AsyncState.Failure<A, T> failure) {
      json.writeStringField("error", describe.apply(failure.getError()));
    } else if (state instanceof AsyncState.Aborted<A, T> aborted) {
      json.writeStringField("reason", aborted.getReason().name());
    }
    json.writeEndObject();
  }

  Snapshot readInto(Snapshot snapshot, Map<String, TokenBuffer> states) throws IOException {
    if (!states.containsKey(key.getName())) {
      return snapshot;
    }
    Map<String, TokenBuffer> entry = fields(states, key.getName());
    Instant timestamp = Instant.ofEpochMilli(number(entry, "timestamp"));
    Snapshot read = snapshot.with(key, state(entry), number(entry, "version"), timestamp);
    boolean stale = flag(entry, "stale");
    if (entry.containsKey("producedAt")) {
      return read.withDataAge(key, Instant.ofEpochMilli(number(entry, "producedAt")), stale);
    }
    return stale ? read.withDataAge(key, timestamp, true) : read;
  }

  @SuppressWarnings("NullAway") // A Success holds null only where the writer's did.
  private AsyncState<A, T> state(Map<String, TokenBuffer> entry) throws IOException {
    A given = value(entry, "args", args);
    T value = value(entry, "data", data);
    String status = text(entry, "status");
    return switch (status) {
      case "SUCCESS" -> AsyncState.<A, T>success(given, value);
      case "FAILURE" ->
          AsyncState.<A, T>failure(given, value, new RemoteFailureException(text(entry, "error")));
      case "ABORTED" ->
          AsyncState.<A, T>aborted(given, value, AbortReason.valueOf(text(entry, "reason")));
      default -> throw new IOException("'" + status + "' is not a settled status");
    };
  }

  private static <V extends @Nullable Object> @Nullable V value(
      Map<String, TokenBuffer> object, String name, JacksonCodec<V> codec) throws IOException {
    if (!object.containsKey(name)) {
      throw new IOException("The field '" + name + "' is missing");
    }
    TokenBuffer field = object.get(name);
    return field == null ? null : codec.reader.<V>readValue(field.asParser(codec.reader));
  }

  static Map<String, TokenBuffer> fields(Map<String, TokenBuffer> object, String name)
      throws IOException {
    return SnapshotJson.FIELDS.readValue(open(object, name, JsonToken.START_OBJECT, "an object"));
  }

  static long number(Map<String, TokenBuffer> object, String name) throws IOException {
    return open(object, name, JsonToken.VALUE_NUMBER_INT, "a whole number").getLongValue();
  }

  /** A flag that is absent is off. */
  private static boolean flag(Map<String, TokenBuffer> object, String name) throws IOException {
    if (!object.containsKey(name)) {
      return false;
    }
    TokenBuffer field = object.get(name);
    if (field == null || !field.firstToken().isBoolean()) {
      throw new IOException("The field '" + name + "' must be true or false");
    }
    return field.firstToken() == JsonToken.VALUE_TRUE;
  }

  private static String text(Map<String, TokenBuffer> object, String name) throws IOException {
    return open(object, name, JsonToken.VALUE_STRING, "a string").getText();
  }

  private static JsonParser open(
      Map<String, TokenBuffer> object, String name, JsonToken first, String kind)
      throws IOException {
    TokenBuffer field = object.get(name);
    if (field == null || field.firstToken() != first) {
      throw new IOException("The field '" + name + "' must be " + kind);
    }
    return field.asParserOnFirstToken();
  }
}
