package dev.asyncstate.internal.data;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The storage behind a cache, as its records see it. Unless noted, call inside a transaction. */
public interface Backing<A extends @Nullable Object> {
  /**
   * Returns whether it may hold a value for the key that it has not handed over. If so it will
   * answer, through {@link Records#restore} or {@link Records#endRestore}.
   */
  boolean ask(KeyRecord<A> record);

  /** Returns whether it hands over only what it has been asked for. */
  boolean readsByKey();

  /** Notes the key's entry, to be written behind; null deletes. */
  void save(KeyRecord<A> record, @Nullable Entry<A> entry);

  /** The key's entry has left memory, and stays in a second tier. */
  void demote(KeyRecord<A> record);

  /** Makes stale whatever it has not handed over yet. */
  void invalidateUnread();

  /** Returns whether it may hold values for keys that have no record. */
  boolean holdsUnread();

  boolean isOpen();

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
