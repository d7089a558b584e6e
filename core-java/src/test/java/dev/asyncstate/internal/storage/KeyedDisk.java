package dev.asyncstate.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.StoredKey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A storage in memory that reads by key, takes batches, and logs its calls. */
final class KeyedDisk implements Storage {
  final Map<String, StoredEntry> entries = new TreeMap<>();
  final List<String> calls = new ArrayList<>();
  int listed;
  long mostBytes;
  String refusedKey;

  void holds(String key, String value, long savedAt) {
    String text = '"' + key + '"';
    entries.put(text, new StoredEntry(text, value.getBytes(UTF_8), savedAt, 1000));
  }

  long bytes() {
    return entries.values().stream()
        .mapToLong(entry -> entry.getKey().length() + entry.getValue().length)
        .sum();
  }

  @Override
  public boolean readsByKey() {
    return true;
  }

  @Override
  public StoredEntry read(String key) {
    calls.add("read " + key);
    return entries.get(key);
  }

  @Override
  public Stream<StoredKey> keys(Consumer<Throwable> onUnreadable) {
    return List.copyOf(entries.values()).stream()
        .map(
            entry -> {
              listed++;
              return new StoredKey(
                  entry.getKey(), entry.getSavedAtMillis(), entry.getValue().length);
            });
  }

  @Override
  public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
    throw new AssertionError("A storage that reads by key is not read whole");
  }

  @Override
  public int batchSize() {
    return 100;
  }

  @Override
  public void writeBatch(List<StoredEntry> written, List<String> deleted) throws Exception {
    calls.add("batch " + (written.size() + deleted.size()));
    Storage.super.writeBatch(written, deleted);
  }

  @Override
  public void write(StoredEntry entry) throws IOException {
    if (entry.getKey().equals(refusedKey)) {
      throw new IOException("refused");
    }
    entries.put(entry.getKey(), entry);
    mostBytes = Math.max(mostBytes, bytes());
  }

  @Override
  public void delete(String key) {
    entries.remove(key);
  }

  @Override
  public void clear() {
    entries.clear();
  }
}
