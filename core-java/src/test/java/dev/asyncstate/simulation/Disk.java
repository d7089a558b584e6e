package dev.asyncstate.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncstate.simulation.Coverage.Event;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import java.nio.ByteBuffer;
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

/** What outlives a process. Each process reaches it through a connection of its own. */
final class Disk {
  static final Codec<Doc> CODEC = new DocCodec();

  private static final Map<String, Key> KEYS =
      Key.ALL.stream().collect(Collectors.toMap(Disk::textOf, key -> key));

  private final Play play;
  private final StoredEntry[] entries = new StoredEntry[Key.COUNT];
  private final Doc[] docs = new Doc[Key.COUNT];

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
      return Arrays.stream(entries).filter(Objects::nonNull).toList();
    }

    @Override
    public void write(StoredEntry entry) throws Exception {
      requireOpen();
      Key key = KEYS.get(entry.getKey());
      Doc doc = CODEC.decode(entry.getValue());
      if (full) {
        refused = true;
        play.coverage.count(Event.DISK_REFUSED);
        play.tell(() -> "  the disk refuses " + doc);
        throw new Outage();
      }
      play.tell(() -> "  the disk stores " + doc + ", fresh for " + entry.getFreshForMillis());
      play.kept.judgeStoring(key, doc, entry);
      entries[key.index()] = entry;
      docs[key.index()] = doc;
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
    }

    private void requireOpen() {
      play.demand(Demand.CLOSED_LEAVES_STORAGE_ALONE, !closed, "the disk", "a late change");
    }
  }

  private static final class DocCodec implements Codec<Doc> {
    @Override
    public byte[] encode(Doc doc) {
      return ByteBuffer.allocate(29)
          .putInt(doc.key().index())
          .putInt(doc.revision())
          .putLong(doc.writes())
          .putInt(doc.order())
          .putLong(doc.producedAt())
          .put((byte) (doc.local() ? 1 : 0))
          .array();
    }

    @Override
    public Doc decode(byte[] bytes) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      Key key = Key.ALL.get(in.getInt());
      return new Doc(key, in.getInt(), in.getLong(), in.getInt(), in.getLong(), in.get() == 1);
    }
  }
}
