package dev.asyncstate.internal.storage;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a storage is asked next: first the reads that runs wait for, and then writes and the
 * sweep in turn. A flush ends with the first round of writes that began after it.
 */
final class Agenda<A extends @Nullable Object, T extends @Nullable Object> implements Worker.Job {
  private final StorageBacking<A, T> backing;
  private final WriteBehind<A> writer;
  private final @Nullable TierBound tier;

  // Added to by any thread.
  private final Map<String, Supplier<Runnable>> reads = new ConcurrentHashMap<>();
  private final Queue<String> readOrder = new ConcurrentLinkedQueue<>();
  private final Queue<CompletableFuture<@Nullable Void>> flushes = new ConcurrentLinkedQueue<>();

  // Written by the worker alone.
  private volatile @Nullable Sweep sweep;
  private volatile @Nullable ArrayDeque<String> round;
  private final List<CompletableFuture<@Nullable Void>> roundFlushes = new ArrayList<>();
  private @Nullable Throwable roundError;
  private boolean roundIncomplete;
  private boolean started;
  private boolean restoring = true;
  private boolean waitingForRoom;
  private boolean sweptLast;

  /** A close has given up waiting, and a successor may have the storage. */
  volatile boolean abandoned;

  Agenda(
      StorageBacking<A, T> backing,
      WriteBehind<A> writer,
      @Nullable TierBound tier,
      Sweep restore) {
    this.backing = backing;
    this.writer = writer;
    this.tier = tier;
    this.sweep = restore;
  }

  /** The read is made by the worker, and returns its effects. */
  void addRead(String key, Supplier<Runnable> read) {
    reads.put(key, read);
    readOrder.add(key);
  }

  void addFlush(CompletableFuture<@Nullable Void> flush) {
    flushes.add(flush);
  }

  @Override
  public boolean hasWork() {
    return !readOrder.isEmpty()
        || sweep != null
        || round != null
        || !flushes.isEmpty()
        || (!abandoned && !writer.isIdle());
  }

  @Override
  public void step(List<Runnable> effects) {
    if (abandoned) {
      effects.add(
          onRefused(new IOException("The source was closed before its changes were stored")));
      return;
    }
    if (!started) {
      started = true;
      backing.readStaleMark();
    }
    Sweep due = sweep;
    if (!readOrder.isEmpty()) {
      read(effects);
    } else if (due != null && (mustSweepFirst() || !sweptLast || !hasWrites())) {
      sweptLast = true;
      sweep(due, effects);
    } else {
      sweptLast = false;
      write(effects);
    }
  }

  private boolean hasWrites() {
    return round != null || !flushes.isEmpty() || !writer.isIdle();
  }

  /** An invalidation of all reaches a mirror's entries only as they are restored. */
  private boolean mustSweepFirst() {
    return waitingForRoom || !backing.readsByKey() || backing.restoreChangesEntries();
  }

  private void read(List<Runnable> effects) {
    for (int i = 0; i < KeyScan.STEP && !readOrder.isEmpty(); i++) {
      String key = readOrder.remove();
      Supplier<Runnable> read = reads.remove(key);
      if (read != null) {
        effects.add(read.get());
      }
    }
  }

  private void sweep(Sweep due, List<Runnable> effects) {
    if ((backing.isOpen() || mustSweepFirst()) && !due.step(effects)) {
      return;
    }
    endSweep(effects);
  }

  private void endSweep(List<Runnable> effects) {
    Sweep ended = sweep;
    if (ended != null) {
      ended.close();
    }
    sweep = null;
    waitingForRoom = false;
    if (restoring) {
      restoring = false;
      effects.add(backing::finishRestore);
    }
  }

  private void write(List<Runnable> effects) {
    ArrayDeque<String> keys = round;
    if (keys == null) {
      for (CompletableFuture<@Nullable Void> flush = flushes.poll();
          flush != null;
          flush = flushes.poll()) {
        roundFlushes.add(flush);
      }
      keys = writer.beginRound(!roundFlushes.isEmpty());
      round = keys;
      roundError = writer.eraseAndMark();
    }
    // A key's stored value must be read before it is replaced, as it may be the newer one.
    WriteBehind<A>.Batch batch = writer.writeNext(keys, key -> !reads.containsKey(key));
    roundError = roundError == null ? batch.error : roundError;
    roundIncomplete |= batch.skipped;
    if (batch.needsRoom) {
      waitingForRoom = true;
      sweep = tier;
    } else if (keys.isEmpty()) {
      // What cut the round short has taken the place of the changes that its flushes wait for.
      if (roundIncomplete || writer.isEraseDue()) {
        flushes.addAll(roundFlushes);
        roundFlushes.clear();
      }
      endRound(roundError, effects);
    }
  }

  private void endRound(@Nullable Throwable error, List<Runnable> effects) {
    for (CompletableFuture<@Nullable Void> flush : roundFlushes) {
      effects.add(
          error == null ? () -> flush.complete(null) : () -> flush.completeExceptionally(error));
    }
    roundFlushes.clear();
    roundIncomplete = false;
    round = null;
  }

  /** The backlog stays, for the next change or flush to try again. */
  @Override
  public Runnable onRefused(Throwable refusal) {
    List<Runnable> effects = new ArrayList<>();
    for (CompletableFuture<@Nullable Void> flush = flushes.poll();
        flush != null;
        flush = flushes.poll()) {
      roundFlushes.add(flush);
    }
    endRound(refusal, effects);
    endSweep(effects);
    effects.add(
        backing.giveUpReads(
            () -> {
              reads.clear();
              readOrder.clear();
            }));
    return () -> effects.forEach(Runnable::run);
  }
}
