package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.OptionalMethods;
import dev.asyncstate.storage.Codec;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The text under which a key is stored. */
public final class CacheKeys {
  private static final int MAX_DEPTH = 32;
  private static final Pattern PAYLOAD_HASH = Pattern.compile("#[0-9a-f]{64}\\z");

  private final @Nullable Codec<?> codec;

  /** The classes of the enums that have been met, which their text leaves out. */
  final StringBuilder enumClasses = new StringBuilder(0);

  /** Makes a writer for one key. */
  public CacheKeys(@Nullable Codec<?> codec) {
    this.codec = codec;
  }

  public static String stored(@Nullable Object key, Map<String, Object> payload) {
    return new CacheKeys(null).text(key, payload);
  }

  /**
   * Returns text that is the same in every run of the program. This is a stored format. The payload
   * is hashed, because it often holds credentials.
   */
  String text(@Nullable Object key, Map<String, Object> payload) {
    return text(
            key,
            0,
            "give the CachePolicy a key function that returns a String, or a codec that knows the type")
        + suffix(payload);
  }

  /** Returns the payload's part of a stored key, which is empty for an empty payload. */
  public static String hashOf(Map<String, Object> payload) {
    return new CacheKeys(null).suffix(payload);
  }

  private String suffix(Map<String, Object> payload) {
    return payload.isEmpty() ? "" : "#" + sha256(text(payload, 0, "keep it out of the payload"));
  }

  /** A key's own text never ends like a hash, since a {@code #} in it stands between quotes. */
  public Predicate<String> under(Map<String, Object> payload) {
    String suffix = suffix(payload);
    return text -> suffix.isEmpty() ? !PAYLOAD_HASH.matcher(text).find() : text.endsWith(suffix);
  }

  private String text(@Nullable Object value, int depth, String remedy) {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException(
          "A stored cache key may nest at most " + MAX_DEPTH + " deep");
    }
    String type = value == null ? "" : value.getClass().getName();
    // Unit is how Kotlin says that there are no arguments.
    if (value == null || type.equals("kotlin.Unit")) {
      return "null";
    }
    // Anyone can extend Number or implement a time interface, with any toString.
    boolean number =
        value instanceof Number && (type.startsWith("java.lang.") || type.startsWith("java.math."));
    boolean time =
        type.startsWith("java.time.")
            && !type.startsWith("java.time.format.")
            && (value instanceof TemporalAccessor
                || value instanceof TemporalAmount
                || value instanceof ZoneId);
    if (number || value instanceof Boolean) {
      return value.toString();
    }
    if (value instanceof Enum<?> constant) {
      String ownText = askCodecAboutEnum(constant);
      if (ownText != null) {
        return "@" + quoted(ownText);
      }
      enumClasses.append(constant.getDeclaringClass().getName()).append(';');
      return quoted(constant.name());
    }
    if (value instanceof String || value instanceof Character || value instanceof UUID || time) {
      return quoted(value.toString());
    }
    if (value instanceof List<?> list) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      list.forEach(item -> items.add(text(item, depth + 1, remedy)));
      return items.toString();
    }
    if (value instanceof Map<?, ?> map) {
      Set<String> pairs = new TreeSet<>();
      map.forEach(
          (name, item) ->
              pairs.add(text(name, depth + 1, remedy) + ":" + text(item, depth + 1, remedy)));
      return "{" + String.join(",", pairs) + "}";
    }
    String byCodec = askCodec(value);
    if (byCodec != null) {
      return "@" + quoted(byCodec);
    }
    throw new IllegalArgumentException(
        "A cache with storage needs keys and payload values with a stable text, and "
            + type
            + " has none: "
            + remedy);
  }

  /** An enum has a text anyway, and a proxy or a mock may know only the required methods. */
  private @Nullable String askCodecAboutEnum(Enum<?> constant) {
    return OptionalMethods.<@Nullable String>ask(() -> askCodec(constant), null);
  }

  private @Nullable String askCodec(Object value) {
    try {
      return codec == null ? null : codec.keyText(value);
    } catch (Exception cause) {
      throw new IllegalArgumentException(
          "The codec could not make a key of a " + value.getClass().getName() + ": " + cause,
          cause);
    }
  }

  /**
   * Escapes lone surrogates too, so that the text survives any storage that encodes it as UTF-8.
   */
  static String quoted(String text) {
    StringBuilder out = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              if (c == '"' || c == '\\') {
                out.append('\\').appendCodePoint(c);
              } else if (c < ' ' || Character.getType(c) == Character.SURROGATE) {
                out.append(String.format(Locale.ROOT, "\\u%04x", c));
              } else {
                out.appendCodePoint(c);
              }
            });
    return out.append('"').toString();
  }

  private static String sha256(String text) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      StringBuilder hex = new StringBuilder(2 * digest.length);
      for (byte part : digest) {
        hex.append(Character.forDigit((part >> 4) & 15, 16))
            .append(Character.forDigit(part & 15, 16));
      }
      return hex.toString();
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
