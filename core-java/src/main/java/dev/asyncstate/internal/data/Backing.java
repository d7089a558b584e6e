package dev.asyncstate.internal.data;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The storage behind a cache, as its records see it. Unless noted, call inside a transaction. */
public interface Backing<A extends @Nullable Object> {
  /** Returns whether it may hold values that it has not handed over yet. */
  boolean isReading();

  /** Notes the key's entry, to be written behind; null deletes. */
  void save(KeyRecord<A> record, @Nullable Entry<A> entry);

  /** Makes stale whatever it has not handed over yet. */
  void invalidateUnread();

  void erase();

  /** Takes no more changes, and finishes those that it has. */
  void close();

  /** Needs no lock. */
  CompletableFuture<@Nullable Void> whenRestored();

  /** Needs no lock. */
  CompletableFuture<@Nullable Void> flush();

  /** Blocks for a flush, within reason. Call outside the lock. */
  void awaitFlush();
}
