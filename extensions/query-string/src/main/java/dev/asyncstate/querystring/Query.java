package dev.asyncstate.querystring;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable query string. Two are equal if their decoded pairs are, in order. */
public final class Query {
  private static final int MAX_LENGTH = 65_536;
  private static final int MAX_PAIRS = 1_000;

  private final List<Pair> pairs;
  private final String text;

  private Query(List<Pair> pairs) {
    limit(pairs.size(), MAX_PAIRS, "pairs");
    this.pairs = pairs;
    text = String.join("&", pairs.stream().map(pair -> pair.spelling).toArray(String[]::new));
    limit(text.length(), MAX_LENGTH, "characters");
  }

  /**
   * Reads a query as a browser does, without any leading {@code ?} or fragment.
   *
   * @throws IllegalArgumentException past 65,536 characters or 1,000 pairs
   */
  public static Query parse(String text) {
    String body = text.substring(text.startsWith("?") ? 1 : 0, fragmentStart(text));
    limit(body.length(), MAX_LENGTH, "characters");
    List<Pair> pairs = new ArrayList<>();
    for (String part : body.split("&", -1)) {
      if (!part.isEmpty()) {
        // A key's own question mark must not pass for the leading one when read again.
        pairs.add(new Pair(part.startsWith("?") ? "%3F" + part.substring(1) : part));
      }
    }
    return new Query(pairs);
  }

  /** Like {@link #parse}, for the query of an absolute or relative URL. */
  public static Query ofUrl(String url) {
    return parse(url.substring(queryStart(url)));
  }

  /** Returns the parameter's value, or its default if that is missing or invalid. */
  public <T> T get(Param<T> param) {
    return param.read(pairs);
  }

  /** Returns a copy with the parameter set, in its old place. A default is left out. */
  public <T> Query with(Param<T> param, T value) {
    List<Pair> own = param.write(value);
    List<Pair> next = new ArrayList<>();
    List<Pair> old = new ArrayList<>();
    int place = -1;
    for (Pair pair : pairs) {
      if (!param.owns(pair)) {
        next.add(pair);
      } else {
        place = old.isEmpty() ? next.size() : place;
        old.add(pair);
      }
    }
    next.addAll(place < 0 ? next.size() : place, own);
    return old.equals(own) ? this : new Query(next);
  }

  /** Returns the URL with this as its query. The path and the fragment stay. */
  public String applyTo(String url) {
    return url.substring(0, queryStart(url))
        + (text.isEmpty() ? "" : "?" + text)
        + url.substring(fragmentStart(url));
  }

  private static int fragmentStart(String url) {
    int at = url.indexOf('#');
    return at < 0 ? url.length() : at;
  }

  private static int queryStart(String url) {
    int at = url.indexOf('?');
    return Math.min(at < 0 ? url.length() : at, fragmentStart(url));
  }

  private static void limit(int count, int most, String what) {
    if (count > most) {
      throw new IllegalArgumentException(
          "A query may have " + most + " " + what + ", but this has " + count);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Query query && pairs.equals(query.pairs);
  }

  @Override
  public int hashCode() {
    return pairs.hashCode();
  }

  /** Returns the encoded query, with no leading {@code ?}. */
  @Override
  public String toString() {
    return text;
  }
}
