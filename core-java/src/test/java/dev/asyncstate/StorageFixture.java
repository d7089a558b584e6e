package dev.asyncstate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.TextCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** A scripted storage on virtual time. A slow call moves the time on from inside itself. */
abstract class StorageFixture extends SourceFixture {
  final Disk disk = new Disk();
  final Executor behind = task -> time.schedule(Duration.ZERO, task);
  final Runnable explode =
      () -> {
        throw boom;
      };

  /** Entries are fresh for a second. */
  final CachePolicy.Builder<String, String> policy() {
    return CachePolicy.<String, String>builder()
        .freshFor(Duration.ofSeconds(1))
        .storage(disk.open(), new TextCodec(), behind);
  }

  /** Starts a {@link #slow} source, whose restore begins with the next advance. */
  final Source<String, String> start(CachePolicy.Builder<String, String> policy) {
    return slow().cache(policy.build()).build();
  }

  final Source<String, String> restored(CachePolicy.Builder<String, String> policy) {
    Source<String, String> source = start(policy);
    advance(0);
    assertThat(source.cache().restored()).isCompleted();
    return source;
  }

  final void at(long millis, Runnable action) {
    time.schedule(ofMillis(millis).minus(time.elapsed()), action);
  }

  final void claimBooms(int count) {
    assertThat(uncaught).hasSize(count).allMatch(error -> error.getCause() == boom);
    uncaught.clear();
  }

  final class Disk {
    final Map<String, StoredEntry> entries = new HashMap<>();
    Runnable onRead = () -> {};
    Runnable onWrite = () -> {};
    Runnable onDelete = () -> {};
    Runnable onClear = () -> {};
    int writes;

    void holds(String key, String value) {
      String text = '"' + key + '"';
      entries.put(
          text, new StoredEntry(text, value.getBytes(UTF_8), time.currentTimeMillis(), 1000));
    }

    List<String> values() {
      return entries.values().stream().map(entry -> new String(entry.getValue(), UTF_8)).toList();
    }

    /** Each storage stands for another process, so a source may be left open as in a crash. */
    Storage open() {
      return new OpenDisk();
    }
  }

  private final class OpenDisk implements Storage {
    @Override
    public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
      List<StoredEntry> read = new ArrayList<>(disk.entries.values());
      disk.onRead.run();
      return read;
    }

    @Override
    public void write(StoredEntry entry) {
      disk.writes++;
      disk.onWrite.run();
      disk.entries.put(entry.getKey(), entry);
    }

    @Override
    public void delete(String key) {
      disk.onDelete.run();
      disk.entries.remove(key);
    }

    @Override
    public void clear() {
      disk.onClear.run();
      disk.entries.clear();
    }
  }
}
