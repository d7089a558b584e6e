package dev.asyncstate.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Stored entries in memory, which outlive the sources that wrote them. */
final class Disk {
  static final Codec<String> TEXT =
      new Codec<>() {
        @Override
        public byte[] encode(String value) {
          return value.getBytes(UTF_8);
        }

        @Override
        public String decode(byte[] bytes) {
          return new String(bytes, UTF_8);
        }
      };

  final Map<String, StoredEntry> entries = new ConcurrentHashMap<>();
  volatile Runnable beforeWrite = () -> {};

  void holds(String args, String value, long savedAtMillis, Duration freshFor) {
    String key = '"' + args + '"';
    entries.put(
        key, new StoredEntry(key, value.getBytes(UTF_8), savedAtMillis, freshFor.toMillis()));
  }

  StoredEntry entry(String args) {
    return entries.get('"' + args + '"');
  }

  List<String> values() {
    return entries.values().stream().map(entry -> new String(entry.getValue(), UTF_8)).toList();
  }

  /** Each storage stands for another process, so a source may be left open as in a crash. */
  Storage open() {
    return new Storage() {
      @Override
      public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
        return new ArrayList<>(entries.values());
      }

      @Override
      public void write(StoredEntry entry) {
        beforeWrite.run();
        entries.put(entry.getKey(), entry);
      }

      @Override
      public void delete(String key) {
        entries.remove(key);
      }

      @Override
      public void clear() {
        entries.clear();
      }
    };
  }
}
