package dev.asyncstate;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The sources of one registry, by name, and the hydrated states that wait for theirs. */
final class Directory {
  final Cell<Map<SourceKey<?, ?>, Source<?, ?>>> listing;
  private final Monitor monitor;

  // Guarded by the monitor. Keys compare by identity, so these maps run no user code.
  private final Map<String, Entry<?, ?>> byName = new LinkedHashMap<>();
  private final Map<SourceKey<?, ?>, AsyncState<?, ?>> awaiting = new LinkedHashMap<>();
  private boolean closed;

  Directory(Environment environment) {
    listing = new Cell<>(environment, Collections.emptyMap());
    monitor = listing.monitor;
  }

  boolean isClosed() {
    return monitor.compute(() -> closed);
  }

  <A extends @Nullable Object, T extends @Nullable Object> @Nullable Entry<A, T> find(
      SourceKey<A, T> key) {
    Entry<?, ?> entry = monitor.<@Nullable Entry<?, ?>>compute(() -> byName.get(key.getName()));
    return entry == null ? null : entry.as(key);
  }

  /** Returns the entry that has the name afterwards. If that is another, this one is closed. */
  <A extends @Nullable Object, T extends @Nullable Object> Entry<A, T> add(Entry<A, T> entry) {
    Entry<?, ?> holder = monitor.<@Nullable Entry<?, ?>>compute(() -> claim(entry));
    if (holder == entry) {
      entry.source.onClose(() -> monitor.transact(() -> remove(entry)));
      return entry;
    }
    entry.source.close();
    if (holder == null) {
      throw new IllegalStateException(
          "The registry is closed, so it cannot make '" + entry.key + "'");
    }
    return holder.as(entry.key);
  }

  private @Nullable Entry<?, ?> claim(Entry<?, ?> entry) {
    Entry<?, ?> holder = byName.get(entry.key.getName());
    if (closed || holder != null) {
      return holder;
    }
    byName.put(entry.key.getName(), entry);
    AsyncState<?, ?> early = awaiting.remove(entry.key);
    if (early != null) {
      monitor.later(() -> Hydration.apply(entry.source.machine, early));
    }
    publishListing();
    return entry;
  }

  private void remove(Entry<?, ?> entry) {
    if (byName.remove(entry.key.getName(), entry)) {
      publishListing();
    }
  }

  private void publishListing() {
    Map<SourceKey<?, ?>, Source<?, ?>> sources = new LinkedHashMap<>();
    byName.values().forEach(entry -> sources.put(entry.key, entry.source));
    listing.publish(Collections.unmodifiableMap(sources));
  }

  void hydrate(SourceKey<?, ?> key, AsyncState<?, ?> state) {
    monitor.transact(
        () -> {
          Entry<?, ?> entry = byName.get(key.getName());
          if (entry != null) {
            monitor.later(() -> Hydration.apply(entry.as(key).source.machine, state));
          } else if (!closed) {
            awaiting.merge(
                key, state, (known, next) -> Hydration.isNewer(next, known) ? next : known);
          }
        });
  }

  Map<SourceKey<?, ?>, AsyncState<?, ?>> awaitingSources() {
    return monitor.compute(() -> new LinkedHashMap<>(awaiting));
  }

  void close() {
    monitor.transact(
        () -> {
          closed = true;
          byName.values().forEach(entry -> monitor.later(entry.source::close));
          byName.clear();
          awaiting.clear();
          publishListing();
        });
  }

  /** One registered source, and the definition from which a scope makes another. */
  static final class Entry<A extends @Nullable Object, T extends @Nullable Object> {
    final SourceKey<A, T> key;
    final BiConsumer<SourceBuilder<A, T>, Registry> definition;
    final Source<A, T> source;

    Entry(
        SourceKey<A, T> key,
        BiConsumer<SourceBuilder<A, T>, Registry> definition,
        Source<A, T> source) {
      this.key = key;
      this.definition = definition;
      this.source = source;
    }

    @SuppressWarnings("unchecked") // The same key has the same types.
    <B extends @Nullable Object, U extends @Nullable Object> Entry<B, U> as(SourceKey<B, U> asked) {
      if (!key.equals(asked)) {
        throw new IllegalStateException(
            "Another key is already registered under the name '"
                + key
                + "': make each SourceKey once, as a constant");
      }
      return (Entry<B, U>) this;
    }
  }
}
