package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.data.CacheOptions;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredKey;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a second tier within its bytes, with no list of its keys. It counts every write as new, and
 * when that count reaches the bound it measures the tier and deletes the oldest entries down to
 * nine tenths. Used by the worker alone.
 */
final class TierBound implements Sweep {
  private static final int MAX_AGE_GROUPS = 4_096;

  private final Storage storage;
  private final CacheOptions<?, ?> options;
  private final Environment environment;

  /** At least what the tier holds, once it has been measured. */
  private long bytes;

  private long roomWanted;
  private @Nullable KeyScan scan;
  private boolean trimming;

  /** The bytes by time of production, shifted right until the groups are few enough. */
  private TreeMap<Long, Long> byAge = new TreeMap<>();

  private int shift;
  private long lastGroupToGo;
  private long dueFromLastGroup;

  /** The latest time of production that the tier has been seen to hold. */
  volatile long newestMillis = Long.MIN_VALUE;

  TierBound(Storage storage, CacheOptions<?, ?> options, Environment environment) {
    this.storage = storage;
    this.options = options;
    this.environment = environment;
  }

  static long sizeOf(String key, long valueBytes) {
    return key.getBytes(StandardCharsets.UTF_8).length + valueBytes;
  }

  long limit() {
    return options.tierBytes;
  }

  /** Returns whether so much more fits. If not, the next sweep makes room for it. */
  boolean hasRoomFor(long more) {
    boolean fits = more <= options.tierBytes - bytes;
    roomWanted = fits ? roomWanted : more;
    return fits;
  }

  void add(long more, long producedAtMillis) {
    bytes += more;
    newestMillis = Math.max(newestMillis, producedAtMillis);
  }

  void onErased() {
    bytes = 0;
  }

  @Override
  public boolean step(List<Runnable> effects) {
    if (scan == null) {
      scan = new KeyScan(storage, environment);
      bytes = trimming ? bytes : 0;
    }
    KeyScan pass = scan;
    List<String> doomed = new ArrayList<>();
    long now = environment.scheduler.currentTimeMillis();
    for (StoredKey key : pass.next()) {
      if (trimming ? takeIfOld(key) : options.isTooOld(key.getSavedAtMillis(), now)) {
        doomed.add(key.getKey());
      } else if (!trimming) {
        measure(key);
      }
    }
    if (!doomed.isEmpty()) {
      new Attempts(environment)
          .to(
              "delete its oldest entries",
              () -> storage.writeBatch(Collections.emptyList(), doomed));
    }
    if (!pass.isDone()) {
      return false;
    }
    scan = null;
    trimming = !trimming && chooseCut();
    byAge = new TreeMap<>();
    if (!trimming) {
      shift = 0;
      // Even if the storage would not delete, the write that waits must get its turn.
      bytes = Math.min(bytes, options.tierBytes - roomWanted);
      roomWanted = 0;
    }
    return !trimming;
  }

  private void measure(StoredKey key) {
    long size = sizeOf(key.getKey(), key.getValueBytes());
    add(size, key.getSavedAtMillis());
    byAge.merge(key.getSavedAtMillis() >> shift, size, Long::sum);
    while (byAge.size() > MAX_AGE_GROUPS) {
      TreeMap<Long, Long> coarser = new TreeMap<>();
      byAge.forEach((time, sum) -> coarser.merge(time >> 1, sum, Long::sum));
      byAge = coarser;
      shift++;
    }
  }

  /** Returns whether anything must go. */
  private boolean chooseCut() {
    long room = Math.max(roomWanted, options.tierBytes / 10);
    long due = bytes - (options.tierBytes - room);
    if (due <= 0 || (roomWanted == 0 && bytes <= options.tierBytes)) {
      return false;
    }
    for (Map.Entry<Long, Long> group : byAge.entrySet()) {
      lastGroupToGo = group.getKey();
      dueFromLastGroup = due;
      due -= group.getValue();
      if (due <= 0) {
        break;
      }
    }
    return !byAge.isEmpty();
  }

  private boolean takeIfOld(StoredKey key) {
    long group = key.getSavedAtMillis() >> shift;
    if (group > lastGroupToGo || (group == lastGroupToGo && dueFromLastGroup <= 0)) {
      return false;
    }
    long size = sizeOf(key.getKey(), key.getValueBytes());
    bytes = Math.max(0, bytes - size);
    dueFromLastGroup -= group == lastGroupToGo ? size : 0;
    return true;
  }

  @Override
  public void close() {
    if (scan != null) {
      scan.close();
    }
    scan = null;
    trimming = false;
    byAge = new TreeMap<>();
    shift = 0;
  }
}
