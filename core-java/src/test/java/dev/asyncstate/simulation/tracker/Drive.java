package dev.asyncstate.simulation.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;

import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.StoredKey;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** One process's way to one storage, and the executor that it runs on. */
final class Drive implements Storage, Executor {
  private final Play play;
  private final Client client;
  private final String name;
  private final int latency;
  private final Map<String, StoredEntry> entries;

  Drive(Play play, Client client, String name, Script.Option slow) {
    this.play = play;
    this.client = client;
    this.name = name;
    this.latency = play.has(slow) ? 45 : 2;
    this.entries = play.disk(name);
  }

  static <T> Codec<T> codec(Function<T, String> print, Function<String, T> parse) {
    return new Codec<>() {
      @Override
      public byte[] encode(T value) {
        return print.apply(value).getBytes(UTF_8);
      }

      @Override
      public T decode(byte[] bytes) {
        return parse.apply(new String(bytes, UTF_8));
      }
    };
  }

  /** Returns the same codec, which also judges each value that is to be stored. */
  <T> Codec<T> judging(Codec<T> codec) {
    return new Codec<>() {
      @Override
      public byte[] encode(T value) throws Exception {
        play.demandWhole(value, "the disk of " + name);
        return codec.encode(value);
      }

      @Override
      public T decode(byte[] bytes) throws Exception {
        return codec.decode(bytes);
      }
    };
  }

  @Override
  public void execute(Runnable task) {
    client.schedule(ofMillis(latency), task);
  }

  @Override
  public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
    return List.copyOf(entries.values());
  }

  @Override
  public boolean readsByKey() {
    return play.has(Script.Option.READS_BY_KEY);
  }

  @Override
  public StoredEntry read(String key) {
    return entries.get(key);
  }

  @Override
  public Stream<StoredKey> keys(Consumer<Throwable> onUnreadable) {
    return readAll(onUnreadable).stream()
        .map(it -> new StoredKey(it.getKey(), it.getSavedAtMillis(), it.getValue().length));
  }

  @Override
  public void write(StoredEntry entry) throws Full {
    if (play.diskFull) {
      play.tell(() -> "  " + name + " refuses " + printable(entry));
      play.count(Play.Event.DISK_REFUSED);
      play.diskRefused = true;
      // After a change of user a retry has no run, and only the outbox's list tells of its failure.
      play.fates.forEach(
          fate -> fate.failed |= fate.retried && entry.getKey().equals(fate.idempotencyKey));
      throw new Full();
    }
    play.tell(() -> "  " + name + " stores " + printable(entry));
    entries.put(entry.getKey(), entry);
    play.fates.stream()
        .filter(fate -> entry.getKey().equals(fate.idempotencyKey))
        .forEach(fate -> fate.storedPlace = fate.place);
  }

  @Override
  public void delete(String key) {
    StoredEntry gone = entries.remove(key);
    play.tell(() -> "  " + name + " deletes " + (gone == null ? "nothing" : printable(gone)));
  }

  @Override
  public void clear() {
    play.tell(() -> "  " + name + " is erased");
    entries.clear();
  }

  static final class Full extends Exception {
    Full() {
      super("the disk is full", null, false, false);
    }
  }

  /** Leaves out idempotency keys and hashes. */
  private String printable(StoredEntry entry) {
    String text = new String(entry.getValue(), UTF_8).replaceAll("[^ -~]|[0-9a-f-]{32,}", "");
    return name.equals(Client.OUTBOX)
        ? text
        : entry.getKey().replaceAll("#.*", "")
            + " "
            + text
            + ", fresh for "
            + entry.getFreshForMillis();
  }
}
