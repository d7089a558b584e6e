package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The only caller of a {@link Storage}: one worker at a time reads it once, then writes behind the
 * cache. Only the last change to each key is kept, so the backlog is bounded by the cache's size.
 */
final class WriteBehind<A extends @Nullable Object> {
  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(10);

  /** Failed writes are as few as the cache's entries, but evictions can fail without end. */
  private static final int MAX_RETRIES_WITH_DELETIONS = 10_000;

  private final Storage storage;
  private final EntryCodec<A, ?> codec;
  private final Executor executor;
  private final Environment environment;

  // Guarded by this, which is never held while another lock is taken. A null entry is a deletion.
  private final Map<String, @Nullable Entry<A>> backlog = new LinkedHashMap<>();
  private final Map<String, @Nullable Entry<A>> failed = new LinkedHashMap<>();
  private final Set<String> storedKeys = new HashSet<>();
  private final List<CompletableFuture<@Nullable Void>> flushes = new ArrayList<>();
  private boolean keysKnown;
  private boolean eraseDue;
  private boolean eraseFailed;
  private boolean working;
  private boolean abandoned;
  private @Nullable CompletableFuture<@Nullable Void> lastFlush;

  /** The executor's threads that are inside a task of ours, and so cannot wait for another. */
  private final Set<Thread> workers = ConcurrentHashMap.newKeySet();

  WriteBehind(Storage storage, EntryCodec<A, ?> codec, Executor executor, Environment environment) {
    this.storage = storage;
    this.codec = codec;
    this.executor = executor;
    this.environment = environment;
  }

  /**
   * Reads every entry ahead of any write, and hands them to the merge, newest first. No flush ends
   * before the changes that the merge makes are stored.
   */
  void read(Function<Map<String, Entry<A>>, List<Runnable>> merge, Runnable finish) {
    synchronized (this) {
      working = true;
    }
    boolean accepted =
        execute(
            () -> {
              Map<String, Entry<A>> entries = readAll();
              synchronized (this) {
                storedKeys.addAll(entries.keySet());
                keysKnown = true;
              }
              List<Runnable> effects =
                  environment.askSafely(() -> merge.apply(entries), Collections.emptyList());
              stopWorking();
              wake();
              // The runs that this releases may flush or close, so it is no part of the work.
              effects.forEach(Runnable::run);
              finish.run();
            });
    if (!accepted) {
      finish.run();
    }
  }

  private Map<String, Entry<A>> readAll() {
    Map<String, Entry<A>> entries = new LinkedHashMap<>();
    attempt(
        "read the storage",
        () -> {
          List<StoredEntry> stored = new ArrayList<>(storage.readAll(environment::report));
          stored.sort(Comparator.comparingLong(StoredEntry::getSavedAtMillis).reversed());
          for (StoredEntry entry : stored) {
            attempt(
                "decode the entry " + brief(entry.getKey()),
                () -> entries.put(entry.getKey(), codec.decode(entry)));
          }
        });
    return entries;
  }

  /** Notes a change; null deletes. Follow it with {@link #wake}, outside the cache's lock. */
  synchronized void save(String key, @Nullable Entry<A> entry) {
    failed.remove(key);
    if (entry == null && keysKnown && !storedKeys.contains(key)) {
      backlog.remove(key);
    } else {
      backlog.put(key, entry);
    }
  }

  /** Notes that everything must go. Follow it with {@link #wake}. */
  synchronized void erase() {
    backlog.clear();
    failed.clear();
    eraseDue = true;
  }

  CompletableFuture<@Nullable Void> flush() {
    CompletableFuture<@Nullable Void> flush = new CompletableFuture<>();
    synchronized (this) {
      flushes.add(flush);
    }
    wake();
    return flush;
  }

  /**
   * Flushes once. A later call must not try failed changes again, as a successor may have the
   * storage.
   */
  CompletableFuture<@Nullable Void> lastFlush() {
    CompletableFuture<@Nullable Void> flush;
    synchronized (this) {
      if (lastFlush == null) {
        lastFlush = new CompletableFuture<>();
        flushes.add(lastFlush);
      }
      flush = lastFlush;
    }
    wake();
    return flush.<@Nullable Void>thenApply(unused -> null);
  }

  /**
   * Waits through an interrupt, which stays set. If the last wait times out, what is left is given
   * up.
   */
  void await(Supplier<CompletableFuture<@Nullable Void>> start, boolean last) {
    boolean interrupted = Thread.interrupted();
    CompletableFuture<@Nullable Void> flush = start.get();
    long deadline = System.nanoTime() + CLOSE_LIMIT.toNanos();
    boolean waiting = !workers.contains(Thread.currentThread());
    while (waiting) {
      waiting = false;
      try {
        flush.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      } catch (InterruptedException interrupt) {
        interrupted = true;
        waiting = true;
      } catch (TimeoutException slow) {
        synchronized (this) {
          abandoned |= last;
        }
        environment.report(
            new TimeoutException("close stopped waiting for the storage after " + CLOSE_LIMIT));
      } catch (ExecutionException alreadyReported) {
        // The worker reported it.
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  void wake() {
    synchronized (this) {
      if (working || isIdle()) {
        return;
      }
      working = true;
    }
    execute(this::work);
  }

  private synchronized boolean isIdle() {
    return backlog.isEmpty() && flushes.isEmpty() && !eraseDue;
  }

  /** After a refusal the backlog stays, for the next change or flush to try again. */
  private boolean execute(Runnable task) {
    Throwable refusal =
        attempt("start its storage task", () -> executor.execute(() -> runAsWorker(task)));
    if (refusal != null) {
      List<CompletableFuture<@Nullable Void>> waiting = takeFlushes();
      stopWorking();
      waiting.forEach(flush -> flush.completeExceptionally(refusal));
    }
    return refusal == null;
  }

  private void runAsWorker(Runnable task) {
    boolean outermost = workers.add(Thread.currentThread());
    environment.runSafely(task);
    if (outermost) {
      workers.remove(Thread.currentThread());
    }
  }

  private synchronized void stopWorking() {
    working = false;
  }

  /** One round: the changes that are waiting now, and then the flushes that waited for them. */
  private void work() {
    List<CompletableFuture<@Nullable Void>> waiting;
    List<String> keys;
    synchronized (this) {
      waiting = takeFlushes();
      if (!waiting.isEmpty() || eraseFailed) {
        backlog.putAll(failed);
        failed.clear();
        eraseDue |= eraseFailed;
      }
      keys = new ArrayList<>(backlog.keySet());
    }
    Throwable error = eraseIfDue();
    for (String key : keys) {
      Throwable next = store(key);
      error = error == null ? next : error;
    }
    synchronized (this) {
      // An erase that cut this round short has taken the place of the changes that they wait for.
      if (eraseDue) {
        flushes.addAll(waiting);
        waiting.clear();
      }
      working = false;
    }
    wake();
    for (CompletableFuture<@Nullable Void> flush : waiting) {
      if (error == null) {
        flush.complete(null);
      } else {
        flush.completeExceptionally(error);
      }
    }
  }

  private synchronized List<CompletableFuture<@Nullable Void>> takeFlushes() {
    List<CompletableFuture<@Nullable Void>> taken = new ArrayList<>(flushes);
    flushes.clear();
    return taken;
  }

  private @Nullable Throwable eraseIfDue() {
    synchronized (this) {
      if (!eraseDue) {
        return null;
      }
      eraseDue = false;
    }
    Throwable error = attempt("erase the storage", storage::clear);
    synchronized (this) {
      eraseFailed = error != null;
      if (error == null) {
        storedKeys.clear();
      }
    }
    return error;
  }

  private @Nullable Throwable store(String key) {
    Entry<A> entry;
    synchronized (this) {
      // Behind an erase, the change must wait for the next round or it would be erased too.
      if (eraseDue || !backlog.containsKey(key)) {
        return null;
      }
      entry = backlog.remove(key);
      if (abandoned) {
        return new IOException(
            "The source was closed before the entry " + brief(key) + " was stored");
      }
      if (eraseFailed) {
        // The erase will be tried again: it would undo a write, and it will do a deletion.
        if (entry != null) {
          failed.put(key, entry);
        }
        return null;
      }
      storedKeys.add(key);
    }
    Throwable error =
        entry == null
            ? attempt("delete the entry " + brief(key), () -> storage.delete(key))
            : attempt("store the entry " + brief(key), () -> replace(key, entry));
    synchronized (this) {
      boolean retry = error != null && !eraseDue && !backlog.containsKey(key);
      if (retry && (entry != null || failed.size() < MAX_RETRIES_WITH_DELETIONS)) {
        failed.put(key, entry);
      } else if (entry == null && (error == null || retry)) {
        storedKeys.remove(key);
      }
    }
    return error;
  }

  /** If the value cannot be stored, the one before it must not come back as fresh. */
  private void replace(String key, Entry<A> entry) throws Exception {
    try {
      storage.write(codec.encode(key, entry));
    } catch (Exception | Error failure) {
      try {
        storage.delete(key);
      } catch (Exception another) {
        if (another != failure) {
          failure.addSuppressed(another);
        }
      }
      throw failure;
    }
  }

  /** Reports and returns what the step throws, if anything. */
  private @Nullable Throwable attempt(String goal, AutoCloseable step) {
    try {
      step.close();
      return null;
    } catch (Throwable cause) {
      IOException error = new IOException("The cache could not " + goal + ": " + cause, cause);
      environment.report(error);
      return error;
    }
  }

  private static String brief(String key) {
    return key.length() <= 100 ? key : key.substring(0, 100) + "...";
  }
}
