package dev.asyncstate;

import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The only caller of a {@link Storage}: one worker at a time reads it once, then writes behind the
 * cache. Only the last change to each key is kept, so the backlog is bounded by the cache's size.
 */
final class Persistence<T extends @Nullable Object> {
  private static final Duration CLOSE_LIMIT = Duration.ofSeconds(10);

  /** Failed writes are as few as the cache's entries, but evictions can fail without end. */
  private static final int MAX_RETRIES_WITH_DELETIONS = 10_000;

  private final Storage storage;
  private final Codec<T> codec;
  private final Executor executor;
  private final Environment environment;

  // Guarded by this, which is never held while another lock is taken. A null entry is a deletion.
  private final Map<String, @Nullable CacheEntry> backlog = new LinkedHashMap<>();
  private final Map<String, @Nullable CacheEntry> failed = new LinkedHashMap<>();
  private final Set<String> storedKeys = new HashSet<>();
  private final List<CompletableFuture<@Nullable Void>> flushes = new ArrayList<>();
  private boolean keysKnown;
  private boolean eraseDue;
  private boolean eraseFailed;
  private boolean working;

  /** The executor's threads that are inside a task of ours, and so cannot wait for another. */
  private final Set<Thread> workers = ConcurrentHashMap.newKeySet();

  Persistence(Storage storage, Codec<T> codec, Executor executor, Environment environment) {
    this.storage = storage;
    this.codec = codec;
    this.executor = executor;
    this.environment = environment;
  }

  /**
   * Reads every entry ahead of any write, and hands them to the merge, oldest first. No flush ends
   * before the changes that the merge makes are stored.
   */
  void read(Consumer<Map<String, CacheEntry>> merge, Runnable finish) {
    synchronized (this) {
      working = true;
    }
    boolean accepted =
        execute(
            () -> {
              Map<String, CacheEntry> entries = readAll();
              synchronized (this) {
                storedKeys.addAll(entries.keySet());
                keysKnown = true;
              }
              environment.runSafely(() -> merge.accept(entries));
              stopWorking();
              wake();
              // The runs that this releases may flush or close, so it is no part of the work.
              finish.run();
            });
    if (!accepted) {
      finish.run();
    }
  }

  private Map<String, CacheEntry> readAll() {
    Map<String, CacheEntry> entries = new LinkedHashMap<>();
    attempt(
        "read the storage",
        () -> {
          List<StoredEntry> stored = new ArrayList<>(storage.readAll(environment::report));
          stored.sort(Comparator.comparingLong(StoredEntry::getSavedAtMillis));
          for (StoredEntry entry : stored) {
            attempt(
                "decode the entry " + brief(entry.getKey()),
                () -> entries.put(entry.getKey(), decode(entry)));
          }
        });
    return entries;
  }

  private CacheEntry decode(StoredEntry stored) throws Exception {
    long lifetime = TimeUnit.MILLISECONDS.toNanos(Math.max(0, stored.getFreshForMillis()));
    return new CacheEntry(codec.decode(stored.getValue()), 0, lifetime, stored.getSavedAtMillis());
  }

  private StoredEntry encode(String key, CacheEntry entry) throws Exception {
    long lifetime =
        entry.lifetimeNanos == Long.MAX_VALUE
            ? Long.MAX_VALUE
            : TimeUnit.NANOSECONDS.toMillis(entry.lifetimeNanos);
    return new StoredEntry(
        key, codec.encode(Deferred.<T>resolve(entry.rawValue)), entry.savedAtMillis, lifetime);
  }

  /** Notes a change; null deletes. Follow it with {@link #wake}, outside the cache's lock. */
  synchronized void save(String key, @Nullable CacheEntry entry) {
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

  void awaitFlush() {
    CompletableFuture<@Nullable Void> flush = flush();
    if (workers.contains(Thread.currentThread())) {
      return;
    }
    try {
      flush.get(CLOSE_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
    } catch (TimeoutException slow) {
      environment.report(
          new TimeoutException("close stopped waiting for the storage after " + CLOSE_LIMIT));
    } catch (ExecutionException alreadyReported) {
      // The worker reported it.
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
    CacheEntry entry;
    synchronized (this) {
      // Behind an erase, the change must wait for the next round or it would be erased too.
      if (eraseDue || !backlog.containsKey(key)) {
        return null;
      }
      entry = backlog.remove(key);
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
            : attempt("store the entry " + brief(key), () -> storage.write(encode(key, entry)));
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
