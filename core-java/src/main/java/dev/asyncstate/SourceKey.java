package dev.asyncstate;

import dev.asyncstate.internal.support.Check;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The typed name of a source in a {@link Registry}. Immutable. Keys compare by identity, which
 * keeps their types honest, so make each one once, as a constant.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
@SuppressWarnings("UnusedTypeParameter") // They type what a registry returns.
public final class SourceKey<A extends @Nullable Object, T extends @Nullable Object> {
  private final String name;
  private final Set<String> tags;

  private SourceKey(String name, Set<String> tags) {
    this.name = name;
    this.tags = tags;
  }

  /** Makes a key. Its name must be unique in a registry; its tags group it with others. */
  public static <A extends @Nullable Object, T extends @Nullable Object> SourceKey<A, T> of(
      String name, String... tags) {
    if (Check.notNull(name, "key name").isEmpty()) {
      throw new IllegalArgumentException("key name must not be empty");
    }
    Set<String> copy = new LinkedHashSet<>(Arrays.asList(tags));
    copy.forEach(tag -> Check.notNull(tag, "tag"));
    return new SourceKey<>(name, Collections.unmodifiableSet(copy));
  }

  /** Returns the name. */
  public String getName() {
    return name;
  }

  /** Returns the tags. */
  public Set<String> getTags() {
    return tags;
  }

  @Override
  public String toString() {
    return name;
  }
}
