package dev.asyncstate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.StoredKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that a {@link Storage} does what a cache relies on. Works in any test framework. */
public final class StorageTestKit {
  /** More than a usual page of a listing. */
  private static final int MANY = 300;

  private static final long NOW = 1_700_000_000_123L;

  private interface Rule {
    void check() throws Exception;
  }

  private final Callable<? extends Storage> open;
  private final Map<String, StoredEntry> expected = new HashMap<>();
  private final Set<String> usedKeys = new HashSet<>();
  private final List<AssertionError> broken = new ArrayList<>();
  private Storage storage;

  private StorageTestKit(Callable<? extends Storage> open) throws Exception {
    this.open = open;
    this.storage = open.call();
  }

  /**
   * Writes, reads and erases entries, by key and in batches too where the storage offers that. It
   * cannot check what a crash or a damaged entry does.
   *
   * @param open returns a storage on the same place each time, as after a restart. The place must
   *     be empty at first, and a storage that passes leaves it empty. The kit closes nothing.
   * @throws AssertionError that names each rule that the storage breaks, or says that it is not
   *     empty, in which case nothing was changed
   */
  public static void verify(Callable<? extends Storage> open) {
    Objects.requireNonNull(open, "open must not be null");
    StorageTestKit kit;
    try {
      kit = new StorageTestKit(open);
      require(kit.readAll().isEmpty(), "The kit erases the storage, so give it one that is empty");
    } catch (Exception failure) {
      throw new AssertionError("The storage could not be opened and read: " + failure, failure);
    }
    kit.checkEveryRule();
  }

  private void checkEveryRule() {
    check("keeps any bytes", this::keepsAnyBytes);
    check("keeps times whole, with their sign", this::keepsTimes);
    check("keeps keys apart", this::keepsKeysApart);
    check("replaces an entry", this::replaces);
    check("deletes one key, present or not", this::deletes);
    check("clears, and can be written again", this::clears);
    check("keeps changes when it is opened again", this::outlastsARestart);
    check("works from another thread", this::changesThreads);
    check("writes and deletes in a batch", this::takesBatches);
    check("can be changed while it lists keys", this::listsAmidChanges);
    check("ends empty", () -> {});
    if (!broken.isEmpty()) {
      StringBuilder message = new StringBuilder("The storage breaks these rules:");
      broken.forEach(failure -> message.append("\n- ").append(failure.getMessage()));
      AssertionError all = new AssertionError(message.toString());
      broken.forEach(all::addSuppressed);
      throw all;
    }
  }

  private void check(String name, Rule rule) {
    try {
      usedKeys.clear();
      clear();
      rule.check();
      compare();
    } catch (Exception | AssertionError failure) {
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      Object cause = failure instanceof AssertionError ? failure.getMessage() : failure;
      broken.add(new AssertionError(name + ": " + cause, failure));
    }
  }

  private void keepsAnyBytes() throws Exception {
    byte[] large = new byte[1024 * 1024];
    new Random(1).nextBytes(large);
    write(new StoredEntry("empty", new byte[0], NOW, 1));
    write(new StoredEntry("binary", new byte[] {0, -1, -128, '\r', '\n', 0}, NOW, 1));
    write(new StoredEntry("large", large, NOW, 1));
  }

  private void keepsTimes() throws Exception {
    for (long time : new long[] {0, 1, -1, NOW, Long.MAX_VALUE, -Long.MAX_VALUE}) {
      write(new StoredEntry("fresh for " + time, new byte[1], NOW, time));
      write(new StoredEntry("saved at " + time, new byte[1], time, 1));
    }
  }

  private void keepsKeysApart() throws Exception {
    String longKey = String.join("", Collections.nCopies(5000, "k"));
    String awkward =
        "|a|A|a |a%|a_|1|01|1.0|null|!stale|\"a\\\"b\"|it's|a/b|.|?|é|e\u0301|日本|😀|😁";
    for (String key : awkward.split("\\|", -1)) {
      write(entry(key, key));
    }
    write(entry(longKey + "1", "one"));
    write(entry(longKey + "2", "two"));
    compare();
    delete("a%");
    delete("A");
  }

  private void replaces() throws Exception {
    write(entry("key", "a longer value"));
    compare();
    write(new StoredEntry("key", new byte[] {1}, NOW - 1, 0));
  }

  private void deletes() throws Exception {
    write(entry("key", "goes"));
    write(entry("key 2", "stays"));
    compare();
    delete("key");
    delete("key");
    delete("never written");
  }

  private void clears() throws Exception {
    write(entry("one", "goes"));
    write(entry("two", "goes"));
    compare();
    clear();
    compare();
    clear();
    write(entry("one", "is new"));
  }

  private void outlastsARestart() throws Exception {
    write(entry("cleared", "goes"));
    clear();
    write(entry("kept", "stays"));
    write(entry("deleted", "goes"));
    delete("deleted");
    storage = open.call();
  }

  private void changesThreads() throws Exception {
    write(entry("here", "one"));
    FutureTask<Boolean> elsewhere =
        new FutureTask<>(
            () -> {
              write(entry("there", "two"));
              compare();
              return true;
            });
    new Thread(elsewhere, "asyncstate-storage-test-kit").start();
    try {
      elsewhere.get();
    } catch (ExecutionException failure) {
      throw new AssertionError(String.valueOf(failure.getCause()), failure);
    }
  }

  private void takesBatches() throws Exception {
    require(storage.batchSize() >= 1, "batchSize is below 1");
    write(entry("replaced", "old"));
    write(entry("deleted", "goes"));
    write(entry("untouched", "stays"));
    writeBatch(Arrays.asList(entry("replaced", "new")), Arrays.asList("deleted"));
    compare();
    writeBatch(Collections.emptyList(), Arrays.asList("replaced", "never written"));
    writeBatch(Arrays.asList(entry("one", "1"), entry("two", "2")), Collections.emptyList());
    compare();
    storage = open.call();
  }

  private void listsAmidChanges() throws Exception {
    if (!storage.readsByKey()) {
      return;
    }
    List<StoredEntry> batch = new ArrayList<>();
    for (int i = 1; i <= MANY; i++) {
      batch.add(entry("key " + i, "value " + i));
      if (i == MANY || batch.size() >= storage.batchSize()) {
        writeBatch(batch, Collections.emptyList());
        batch = new ArrayList<>();
      }
    }
    Set<String> unlisted = new HashSet<>(expected.keySet());
    Set<String> changed = new HashSet<>();
    try (Stream<StoredKey> keys = storage.keys(StorageTestKit::unreadable)) {
      Iterator<StoredKey> listing = keys.iterator();
      for (int i = 0; listing.hasNext(); i++) {
        require(i < 10 * MANY, "the listing does not end");
        String key = listing.next().getKey();
        require(unlisted.remove(key) || changed.contains(key), show(key) + " was listed twice");
        if (i < MANY && i % 50 == 0) {
          compare("read", key, storage.read(key));
          delete(key);
          changed.add(key);
        }
        if (i == 1) {
          write(entry("later", "is new"));
          changed.add("later");
        }
      }
    }
    require(unlisted.isEmpty(), unlisted.size() + " unchanged entries were not listed");
  }

  private static StoredEntry entry(String key, String value) {
    return new StoredEntry(key, value.getBytes(UTF_8), NOW, 60_000);
  }

  private void write(StoredEntry entry) throws Exception {
    storage.write(entry);
    expected.put(entry.getKey(), entry);
    usedKeys.add(entry.getKey());
  }

  private void delete(String key) throws Exception {
    storage.delete(key);
    expected.remove(key);
    usedKeys.add(key);
  }

  private void writeBatch(List<StoredEntry> written, List<String> deleted) throws Exception {
    storage.writeBatch(written, deleted);
    deleted.forEach(expected::remove);
    for (StoredEntry entry : written) {
      expected.put(entry.getKey(), entry);
      usedKeys.add(entry.getKey());
    }
  }

  private void clear() throws Exception {
    storage.clear();
    expected.clear();
  }

  private List<StoredEntry> readAll() throws Exception {
    return storage.readAll(StorageTestKit::unreadable);
  }

  /** Compares every way of reading with what was written. */
  private void compare() throws Exception {
    Set<String> missing = new HashSet<>(expected.keySet());
    for (StoredEntry entry : readAll()) {
      compare("readAll", entry.getKey(), entry);
      require(missing.remove(entry.getKey()), "readAll repeats " + show(entry.getKey()));
    }
    requireNone("readAll", missing);
    if (storage.readsByKey()) {
      for (String key : usedKeys) {
        compare("read", key, storage.read(key));
      }
      compareKeys();
    }
  }

  private void compare(String method, String key, @Nullable StoredEntry found) {
    StoredEntry wanted = expected.get(key);
    String gave = method + " of " + show(key) + " gave ";
    if (wanted == null || found == null) {
      require(wanted == null, gave + "nothing");
      require(found == null, gave + "an entry that should not be there");
      return;
    }
    require(key.equals(found.getKey()), gave + "another key");
    require(Arrays.equals(wanted.getValue(), found.getValue()), gave + "other bytes");
    require(wanted.getSavedAtMillis() == found.getSavedAtMillis(), gave + "another savedAtMillis");
    require(
        wanted.getFreshForMillis() == found.getFreshForMillis(), gave + "another freshForMillis");
  }

  private void compareKeys() throws Exception {
    Map<String, StoredEntry> missing = new HashMap<>(expected);
    try (Stream<StoredKey> keys = storage.keys(StorageTestKit::unreadable)) {
      keys.forEachOrdered(
          found -> {
            String lists = "keys lists " + show(found.getKey());
            StoredEntry wanted = missing.remove(found.getKey());
            if (wanted == null) {
              throw new AssertionError(lists + " once too often");
            }
            require(
                wanted.getSavedAtMillis() == found.getSavedAtMillis(),
                lists + " with another savedAtMillis");
            require(
                wanted.getValue().length == found.getValueBytes(), lists + " with another length");
          });
    }
    requireNone("keys", missing.keySet());
  }

  private static void requireNone(String method, Set<String> missing) {
    if (!missing.isEmpty()) {
      throw new AssertionError(method + " leaves out " + show(missing.iterator().next()));
    }
  }

  private static void unreadable(Throwable cause) {
    throw new AssertionError("an entry is unreadable: " + cause, cause);
  }

  private static String show(String key) {
    return "<" + (key.length() > 40 ? key.substring(0, 40) + "..." : key) + ">";
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
