package dev.asyncstate.querystring;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A key and a value, with their spelling in the URL, so that untouched pairs stay as written. */
final class Pair {
  final String spelling;
  final String key;
  final String value;

  Pair(String spelling) {
    int equals = spelling.indexOf('=');
    this.spelling = spelling;
    key = FormEncoding.decode(equals < 0 ? spelling : spelling.substring(0, equals));
    value = equals < 0 ? "" : FormEncoding.decode(spelling.substring(equals + 1));
  }

  static Pair of(String key, String value) {
    return new Pair(FormEncoding.encode(key) + "=" + FormEncoding.encode(value));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pair pair && key.equals(pair.key) && value.equals(pair.value);
  }

  @Override
  public int hashCode() {
    return Objects.hash(key, value);
  }
}
