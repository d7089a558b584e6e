package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.Roster;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is known about one key. Finding the record runs the key's {@code equals}, outside
 * the lock; from there on all works by identity. {@link Records} and {@link Layers} change it,
 * under their monitor.
 */
public final class KeyRecord<A extends @Nullable Object> {
  public final Object id;

  // Null until someone has asked for the key, since storage keeps only its text.
  public @Nullable A args;
  public @Nullable Map<String, Object> payload;

  /** The confirmed value, or null if none is kept. Also read without the lock. */
  public volatile @Nullable Entry<A> entry;

  /** The calls under way. Null while there are none. */
  private @Nullable Roster<KeyCall<A>> calls;

  /** Those who show the key, or are loading it. */
  final Roster<Watch<A>> watches = new Roster<>();

  /** The writes that are not yet part of the entry, oldest first. Null while there are none. */
  public @Nullable ArrayDeque<Layer<A>> layers;

  /** How many of them are confirmed, and wait above an open one. */
  int confirmedLayers;

  /** How many are of this key alone, and so keep the record. */
  int ownLayers;

  /** How many a crash would lose, with their fate. */
  int fragileLayers;

  // These outlast the entry's eviction, so that an older value cannot take its place.
  public long order;
  public long producedAtMillis = Value.NEVER;
  long writtenAtMillis = Value.NEVER;

  /**
   * The evicted entry, for as long as the record is in use. It shows in place of an older reply.
   */
  public @Nullable Entry<A> evicted;

  /** Whether that entry went to a second tier, and was not deleted. */
  public boolean demoted;

  /** What has happened to the key while the storage has yet to be read for it. */
  public @Nullable Unread<A> unread;

  /** Whether the storage has nothing more to say about the key. */
  public boolean read;

  /** Null unless the key is a temporary one. */
  public @Nullable Redirect<A> redirect;

  Roster.@Nullable Slot<KeyRecord<A>> inIndex;
  Roster.@Nullable Slot<KeyRecord<A>> inRecency;

  /** The record is leaving the index, and whoever finds it must look again. */
  boolean retired;

  public KeyRecord(Object id) {
    this.id = id;
  }

  /** Returns the key's latest value, even if it has been evicted. */
  public @Nullable Entry<A> newest() {
    Entry<A> kept = entry;
    return kept != null ? kept : evicted;
  }

  boolean isUnused() {
    return entry == null
        && !hasCalls()
        && watches.size() == 0
        && ownLayers == 0
        && unread == null
        && redirect == null;
  }

  /**
   * Returns the key's value if it has left memory for a second tier while the record was in use.
   */
  @Nullable Entry<A> inTier() {
    return demoted ? evicted : null;
  }

  /** Returns whether some source shows it or is loading it. */
  boolean isInUse() {
    return watches.find(Watch::hasOrLoadsData) != null;
  }

  boolean isShown() {
    return watches.find(watch -> watch.shown() == this) != null;
  }

  boolean isAwaited() {
    return watches.size() > 0 || (unread != null && unread.waiting.size() > 0);
  }

  void addCall(KeyCall<A> call) {
    if (calls == null) {
      calls = new Roster<>();
    }
    call.inRecord = calls.add(call);
  }

  void removeCall(KeyCall<A> call) {
    Roster.Slot.leave(call.inRecord);
    calls = calls == null || calls.size() == 0 ? null : calls;
  }

  public boolean hasCalls() {
    return calls != null;
  }

  /** Returns the oldest call that passes the test. */
  public @Nullable KeyCall<A> findCall(Predicate<KeyCall<A>> test) {
    return calls == null ? null : calls.find(test);
  }

  void forEachCall(Consumer<KeyCall<A>> action) {
    if (calls != null) {
      calls.snapshot().forEach(action);
    }
  }

  public boolean hasLayers() {
    return layers != null;
  }

  /** Returns a copy of the layers, oldest first. */
  public List<Layer<A>> layers() {
    return layers == null ? Collections.emptyList() : new ArrayList<>(layers);
  }

  /** Tells each who shows the key. */
  void tell(Consumer<Watcher<A>> news) {
    if (watches.size() > 0) {
      for (Watch<A> watch : watches.snapshot()) {
        Watcher<A> watcher = watch.watcher();
        if (watcher != null) {
          news.accept(watcher);
        }
      }
    }
  }

  /** What has become of a key that stands for an item until a write has created it. */
  public static final class Redirect<A extends @Nullable Object> {
    /** The runs that wait for that write to end. */
    public final Roster<Runnable> waiting = new Roster<>();

    /** The latest write that was to create it. */
    public @Nullable Object write;

    /** The arguments of the real key, once there are any. */
    public @Nullable A to;

    /** Why nothing can be loaded under this key. Null until the write has ended. */
    public @Nullable Throwable error;
  }
}
