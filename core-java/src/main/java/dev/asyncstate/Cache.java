package dev.asyncstate;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Direct access to a source's cache, which its lanes share. Entries are addressed by arguments,
 * under the source's current payload. Safe from any thread.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public final class Cache<A extends @Nullable Object, T extends @Nullable Object> {
  private final Machine<A, T> machine;
  private final CacheStore<A, T> store;

  Cache(Machine<A, T> machine, CacheStore<A, T> store) {
    this.machine = machine;
    this.store = store;
  }

  /** Returns the value of the entry, fresh or stale, or null if there is none. */
  public @Nullable T get(A args) {
    CacheEntry entry = entry(args);
    return entry == null ? null : Deferred.<T>resolve(entry.rawValue);
  }

  /** Returns whether there is an entry, fresh or stale. */
  public boolean contains(A args) {
    return entry(args) != null;
  }

  /** Returns whether there is an entry that would answer a run. */
  public boolean isFresh(A args) {
    return store.isFresh(entry(args));
  }

  private @Nullable CacheEntry entry(A args) {
    return store.peek(store.keyOf(args, machine.payload()));
  }

  /**
   * Writes an entry as if the producer had given it. No call that is under way replaces it. If it
   * is fresh, idle subscribed sources that last ran this key show it.
   */
  public void put(A args, T value) {
    store.put(store.keyOf(args, machine.payload()), args, value);
  }

  /** Like {@link Source#load}, but no state changes: only the cache is filled. */
  public Run<A, T> prefetch(A args) {
    return Loads.load(Loads.background(machine.root), args);
  }

  /** Returns the number of entries, fresh or stale. */
  public int getSize() {
    return store.monitor.compute(store::size);
  }

  /** Tells the listener of each later change, in order. */
  public Subscription subscribe(Consumer<? super CacheEvent<A, T>> listener) {
    Outbox<CacheEvent<A, T>> monitor = store.monitor;
    Subscriber<CacheEvent<A, T>> subscriber =
        new Subscriber<>(monitor.environment, listener, monitor::release);
    monitor.transact(() -> monitor.add(subscriber));
    return subscriber;
  }

  /**
   * Returns a future that completes when the storage has been read, well or not; at once with no
   * storage.
   */
  public CompletableFuture<@Nullable Void> restored() {
    return store.whenRestored();
  }

  /**
   * Returns a future that completes when every change so far has reached the storage. Writes that
   * failed are tried again, and the future fails if one still does.
   */
  public CompletableFuture<@Nullable Void> flush() {
    return store.flush();
  }
}
