package dev.asyncstate.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncstate.simulation.Coverage.Event;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.StoredKey;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What outlives a process. Each process reaches it through a connection of its own. */
final class Disk {
  private static final String STALE_MARK = "!stale";

  private static final Map<String, Key> KEYS =
      Key.ALL.stream().collect(Collectors.toMap(Disk::textOf, key -> key));

  private final Play play;
  private final StoredEntry[] entries = new StoredEntry[Key.COUNT];
  private final Doc[] docs = new Doc[Key.COUNT];
  private StoredEntry staleMark;

  /** While it is full it refuses writes, and still deletes. */
  boolean full;

  Disk(Play play) {
    this.play = play;
  }

  StoredEntry entry(Key key) {
    return entries[key.index()];
  }

  Doc doc(Key key) {
    return docs[key.index()];
  }

  /** The stored value, unless this version of the app has to discard it. */
  Doc usableDoc(Key key) {
    StoredEntry entry = entry(key);
    boolean usable =
        entry != null
            && (play.has(Option.MIGRATION) || DocCodec.isOf(play.storageVersion, entry.getValue()));
    return usable ? doc(key) : null;
  }

  boolean isMarkedStale(StoredEntry entry) {
    return staleMark != null && entry.getSavedAtMillis() <= staleMark.getSavedAtMillis();
  }

  private Stream<StoredEntry> all() {
    return Stream.concat(Arrays.stream(entries), Stream.of(staleMark)).filter(Objects::nonNull);
  }

  /** What counts towards a tier's bound. */
  private long bytes() {
    return Arrays.stream(entries)
        .filter(Objects::nonNull)
        .mapToLong(entry -> entry.getKey().length() + entry.getValue().length)
        .sum();
  }

  /** The key text that the manual describes. */
  private static String textOf(Key key) {
    try {
      byte[] payload = ("{\"" + App.USER + "\":\"" + key.user() + "\"}").getBytes(UTF_8);
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(payload);
      return "\"" + key.args() + "\"#" + HexFormat.of().formatHex(hash);
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** A storage, and the executor that it runs on. */
  final class Connection implements Storage, Executor {
    private final App app;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private boolean hurried;
    private boolean closed;

    /** Whether it has refused a write. */
    boolean refused;

    Connection(App app) {
      this.app = app;
    }

    boolean isIdle() {
      return tasks.isEmpty();
    }

    /** Runs every task at once from now on, as a {@code close} blocks the only thread. */
    void hurry() {
      hurried = true;
      while (!tasks.isEmpty()) {
        runNext();
      }
    }

    void markClosed() {
      closed = true;
    }

    @Override
    public void execute(Runnable task) {
      if (hurried) {
        task.run();
      } else {
        tasks.add(task);
        app.after(play.has(Option.SLOW_DISK) ? 45 : 1, this::runNext);
      }
    }

    private void runNext() {
      if (!tasks.isEmpty()) {
        tasks.remove().run();
      }
    }

    @Override
    public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
      play.tell(() -> "  the disk is read");
      return all().toList();
    }

    @Override
    public boolean readsByKey() {
      return play.has(Option.READS_BY_KEY) || play.hasTier();
    }

    @Override
    public StoredEntry read(String text) {
      if (text.equals(STALE_MARK)) {
        return staleMark;
      }
      Key key = KEYS.get(text);
      if (key == null) {
        return null; // A write before any run is to the key of no arguments.
      }
      play.tell(() -> "  the disk reads " + key + ": " + doc(key));
      if (app.restored && doc(key) != null) {
        play.coverage.count(Event.READ_FROM_TIER);
      }
      return entry(key);
    }

    @Override
    public Stream<StoredKey> keys(Consumer<Throwable> onUnreadable) {
      play.tell(() -> "  the disk lists its keys");
      return all()
          .map(it -> new StoredKey(it.getKey(), it.getSavedAtMillis(), it.getValue().length));
    }

    @Override
    public int batchSize() {
      return play.has(Option.BATCHES) ? 3 : 1;
    }

    /** All or nothing, as a database's commit. */
    @Override
    public void writeBatch(List<StoredEntry> written, List<String> deleted) throws Exception {
      if (full && !written.isEmpty()) {
        throw new Outage();
      }
      play.coverage.count(Event.BATCH_WRITTEN);
      Storage.super.writeBatch(written, deleted);
    }

    @Override
    public void write(StoredEntry entry) throws Exception {
      requireOpen();
      if (full) {
        refused = true;
        play.coverage.count(Event.DISK_REFUSED);
        play.tell(() -> "  the disk refuses " + KEYS.get(entry.getKey()));
        throw new Outage();
      }
      if (entry.getKey().equals(STALE_MARK)) {
        play.tell(() -> "  the disk is marked stale up to " + entry.getSavedAtMillis());
        staleMark = entry;
        return;
      }
      Key key = KEYS.get(entry.getKey());
      Doc doc = DocCodec.parse(entry.getValue());
      play.tell(() -> "  the disk stores " + doc + ", fresh for " + entry.getFreshForMillis());
      play.kept.judgeStoring(key, doc, entry);
      entries[key.index()] = entry;
      docs[key.index()] = doc;
      if (play.hasTier()) {
        long bytes = bytes();
        play.demand(Demand.TIER_KEEPS_ITS_BOUND, bytes <= Definition.tierBytes(play), key, bytes);
      }
    }

    @Override
    public void delete(String text) {
      requireOpen();
      Key key = KEYS.get(text);
      play.tell(() -> "  the disk deletes " + key);
      entries[key.index()] = null;
      docs[key.index()] = null;
    }

    @Override
    public void clear() {
      requireOpen();
      play.tell(() -> "  the disk is erased");
      Arrays.fill(entries, null);
      Arrays.fill(docs, null);
      staleMark = null;
    }

    private void requireOpen() {
      play.demand(Demand.CLOSED_LEAVES_STORAGE_ALONE, !closed, "the disk", "a late change");
    }
  }
}
