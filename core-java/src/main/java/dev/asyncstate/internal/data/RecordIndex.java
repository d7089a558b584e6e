package dev.asyncstate.internal.data;

import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.support.Roster;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the record of a key, and lets go of those that nobody needs. Methods that take arguments or
 * an id run user code, and are called outside the lock; the others inside a transaction.
 */
public final class RecordIndex<A extends @Nullable Object> {
  private final Monitor monitor;
  private final CacheOptions<A, ?> options;
  private final boolean byText;
  private final Consumer<KeyRecord<A>> onNew;
  private final Map<Object, KeyRecord<A>> byId = new ConcurrentHashMap<>();

  private final EnumClashes clashes = new EnumClashes();

  /** Hears, outside the lock, of a stored text that turns out to stand for two keys. Set once. */
  public Consumer<String> onAmbiguous = text -> {};

  // Guarded by the monitor.
  private final Roster<KeyRecord<A>> all = new Roster<>();
  public final PayloadsInUse payloads = new PayloadsInUse();

  /** With storage, ids are the keys' stored text. */
  RecordIndex(
      Monitor monitor, CacheOptions<A, ?> options, boolean byText, Consumer<KeyRecord<A>> onNew) {
    this.onNew = onNew;
    this.monitor = monitor;
    this.options = options;
    this.byText = byText;
  }

  public Object idOf(A args, Map<String, Object> payload) {
    Object key = options.key == null ? args : options.key.apply(args);
    if (byText) {
      CacheKeys writer = new CacheKeys(options.codec);
      String text = writer.text(key, payload);
      return writer.enumClasses.length() == 0
          ? text
          : clashes.resolve(text, writer.enumClasses.toString(), onAmbiguous);
    }
    return key != null && payload.isEmpty() && keepsItsHash(key) ? key : new Id(key, payload);
  }

  /** A cache demands that of every key. */
  private boolean keepsItsHash(Object key) {
    return options.keepsValues()
        || key instanceof String
        || key instanceof Integer
        || key instanceof Long;
  }

  /** Returns a test of whether an id was made under this payload. */
  public Predicate<Object> under(Map<String, Object> payload) {
    if (byText) {
      Predicate<String> test = new CacheKeys(options.codec).under(payload);
      return id -> test.test((String) id);
    }
    return id -> id instanceof Id compound ? compound.payload.equals(payload) : payload.isEmpty();
  }

  public @Nullable KeyRecord<A> find(A args, Map<String, Object> payload) {
    return byId.get(idOf(args, payload));
  }

  /** Makes the change to the key's record, in a transaction. */
  public void with(A args, Map<String, Object> payload, Consumer<KeyRecord<A>> change) {
    prepare(args, payload, change).run();
  }

  /** Like {@link #with}, and returns the effects, as {@link Monitor#prepare} does. */
  public Runnable prepare(A args, Map<String, Object> payload, Consumer<KeyRecord<A>> change) {
    return prepareById(
        idOf(args, payload),
        record -> {
          record.args = args;
          record.payload = payload;
          Entry<A> entry = record.entry;
          if (entry != null && !entry.hasKey()) {
            record.entry = entry.under(args, payload);
          }
          change.accept(record);
        });
  }

  public Runnable prepareById(Object id, Consumer<KeyRecord<A>> change) {
    boolean[] done = new boolean[1];
    while (true) {
      KeyRecord<A> record = byId.computeIfAbsent(id, KeyRecord::new);
      Runnable effects = monitor.prepare(() -> done[0] = tryChange(record, change));
      if (done[0]) {
        return effects;
      }
      byId.remove(record.id, record);
    }
  }

  private boolean tryChange(KeyRecord<A> record, Consumer<KeyRecord<A>> change) {
    if (record.retired) {
      return false;
    }
    if (record.inIndex == null) {
      record.inIndex = all.add(record);
      onNew.accept(record);
    }
    change.accept(record);
    retireIfUnused(record);
    return true;
  }

  public boolean isAmbiguous(String text) {
    return clashes.isAmbiguous(text);
  }

  /** Returns a record that no key leads to. */
  public KeyRecord<A> keyless() {
    KeyRecord<A> record = new KeyRecord<>(this);
    record.read = true;
    return record;
  }

  public void retireIfUnused(@Nullable KeyRecord<A> record) {
    if (record != null && record.isUnused() && Roster.Slot.leave(record.inIndex)) {
      record.retired = true;
      monitor.later(() -> byId.remove(record.id, record));
    }
  }

  public List<KeyRecord<A>> all() {
    return all.snapshot();
  }

  /** Keeps its hash, because with no cache nothing forbids arguments to change. */
  private static final class Id {
    private final @Nullable Object key;
    private final Map<String, Object> payload;
    private final int hash;

    Id(@Nullable Object key, Map<String, Object> payload) {
      this.key = key;
      this.payload = payload;
      this.hash = 31 * Objects.hashCode(key) + payload.hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Id that
          && Objects.equals(key, that.key)
          && payload.equals(that.payload);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
