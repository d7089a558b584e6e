package dev.asyncstate;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The keyed children of one source, and the eviction of the idle ones.
 *
 * <p>Eviction resets a lane and forgets it, but does not close it: a caller may still hold it, and
 * using it enlists it again. Each lane publishes whether it is in use, and this class reads that
 * anew under its own lock, so the order in which notices arrive does not matter.
 */
final class Lanes<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> root;
  private final CacheStore<A, T> store;
  private final Monitor monitor;
  private final Map<Object, Lane> byKey = new ConcurrentHashMap<>();

  // Guarded by the monitor.
  private final Roster<Lane> enlisted = new Roster<>();
  private final Roster<Lane> idle = new Roster<>();
  private @Nullable Timer sweep;
  private boolean closed;

  /** Evicted but not yet reset, so a clear must still find them. Guarded by the monitor. */
  private final Roster<Lane> leaving = new Roster<>();

  private Lanes(Machine<A, T> root) {
    this.root = root;
    this.store = CacheLink.of(root).store;
    this.monitor = new Monitor(root.options.environment);
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> get(
      Machine<A, T> root, Object key) {
    if (root.root != root) {
      throw new IllegalStateException(
          "A lane has no lanes of its own: ask its parent, with a compound key");
    }
    Lanes<A, T> lanes = root.monitor.compute(() -> root.unit(Lanes.class, () -> new Lanes<>(root)));
    Lanes<A, T>.Lane lane = lanes.byKey.computeIfAbsent(key, unused -> lanes.new Lane(key));
    lanes.review(lane);
    return lane.source;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Map<Object, Source<A, T>> list(
      Machine<A, T> root) {
    Map<Object, Source<A, T>> listed = new LinkedHashMap<>();
    Lanes<A, T> lanes = find(root);
    if (lanes != null) {
      lanes
          .monitor
          .compute(lanes.enlisted::snapshot)
          .forEach(lane -> listed.put(lane.key, lane.source));
    }
    return Collections.unmodifiableMap(listed);
  }

  static <A extends @Nullable Object, T extends @Nullable Object> boolean remove(
      Machine<A, T> root, Object key) {
    Lanes<A, T> lanes = find(root);
    Lanes<A, T>.Lane lane = lanes == null ? null : lanes.byKey.remove(key);
    if (lane != null) {
      lane.source.close();
    }
    return lane != null;
  }

  /** Returns the key of a lane, or null for any other machine. Call under its lock. */
  static <A extends @Nullable Object, T extends @Nullable Object> @Nullable Object keyOf(
      Machine<A, T> machine) {
    Lanes<A, T>.Lane lane = machine.find(Lanes.Lane.class);
    return lane == null ? null : lane.key;
  }

  /** Returns whether this is a lane that a clear would not find. Call under its lock. */
  static <A extends @Nullable Object, T extends @Nullable Object> boolean isEvicted(
      Machine<A, T> machine) {
    Lanes<A, T>.Lane lane = machine.root == machine ? null : machine.find(Lanes.Lane.class);
    return lane != null && lane.inEnlisted == null;
  }

  private static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable Lanes<A, T> find(Machine<A, T> root) {
    return root.monitor.<@Nullable Lanes<A, T>>compute(() -> root.<Lanes<A, T>>find(Lanes.class));
  }

  /** Files the lane by what it is now: in use, idle from this moment, or closed. */
  private void review(Lane lane) {
    monitor.transact(
        () -> {
          Roster.Seat.leave(lane.inIdle);
          if (lane.closed || closed) {
            delist(lane);
            monitor.later(lane.source::close);
          } else {
            enlist(lane);
          }
          evictAndRearm();
        });
  }

  private void enlist(Lane lane) {
    if (lane.inEnlisted == null) {
      lane.inEnlisted = enlisted.add(lane);
      monitor.later(() -> syncKey(lane));
    }
    if (!lane.inUse) {
      lane.idleSince = now();
      lane.inIdle = idle.add(lane);
    }
  }

  private void delist(Lane lane) {
    Roster.Seat.leave(lane.inIdle);
    Roster.Seat.leave(lane.inEnlisted);
    lane.inEnlisted = null;
    monitor.later(() -> syncKey(lane));
  }

  /** Runs the key's {@code equals}, so outside the lock. */
  private void syncKey(Lane lane) {
    byKey.compute(
        lane.key,
        (key, holder) -> {
          if (holder != null && holder != lane) {
            return holder;
          }
          return !lane.closed && (lane.inEnlisted != null || lane.inUse) ? lane : null;
        });
  }

  private void evictAndRearm() {
    long limit = Durations.nanos(root.options.laneIdleFor);
    for (Lane oldest = idle.oldest(); oldest != null; oldest = idle.oldest()) {
      long left = limit == Long.MAX_VALUE ? limit : limit - (now() - oldest.idleSince);
      if (left > 0 && idle.size() <= root.options.maxIdleLanes) {
        if (sweep == null) {
          sweep = monitor.after(Duration.ofNanos(left), this::onSweep);
        }
        return;
      }
      evict(oldest);
    }
    Timer.cancel(sweep);
    sweep = null;
  }

  private void evict(Lane lane) {
    delist(lane);
    Roster.Seat<Lane> seat = leaving.add(lane);
    monitor.later(
        () -> {
          lane.resetIfEvicted();
          monitor.transact(() -> Roster.Seat.leave(seat));
        });
  }

  private void onSweep() {
    sweep = null;
    evictAndRearm();
  }

  private long now() {
    return root.options.environment.scheduler.nanoTime();
  }

  @Override
  public void onCleared() {
    root.monitor.later(() -> monitor.compute(this::lanesWithData).forEach(Lane::clear));
  }

  private List<Lane> lanesWithData() {
    List<Lane> lanes = new ArrayList<>(enlisted.snapshot());
    lanes.addAll(leaving.snapshot());
    return lanes;
  }

  @Override
  public void onClosed() {
    root.monitor.later(
        () ->
            monitor.transact(
                () -> {
                  closed = true;
                  enlisted.snapshot().forEach(lane -> monitor.later(lane.source::close));
                }));
  }

  /** One child. Its events arrive under its own machine's lock. */
  private final class Lane implements Extension<A, T> {
    final Object key;
    final Source<A, T> source;

    // Written under the lane's lock.
    volatile boolean inUse;
    volatile boolean closed;
    private boolean evicting;

    // Written under the lock of the lanes.
    volatile Roster.@Nullable Seat<Lane> inEnlisted;
    Roster.@Nullable Seat<Lane> inIdle;
    long idleSince;

    Lane(Object key) {
      this.key = key;
      this.source = Assembly.lane(root, store);
      source.machine.monitor.transact(() -> source.machine.attach(this));
    }

    void clear() {
      source.machine.monitor.transact(source.machine::clear);
    }

    void resetIfEvicted() {
      Machine<A, T> machine = source.machine;
      machine.monitor.transact(
          () -> {
            if (inEnlisted == null && !inUse) {
              evicting = true;
              machine.reset();
              evicting = false;
            } else if (inEnlisted == null) {
              notifyLanes();
            }
          });
    }

    @Override
    public void onUseChanged() {
      // An evicted lane does not wait for another thread's notice: a clear would miss it meanwhile.
      if (inUse != source.machine.isInUse() || (inUse && inEnlisted == null)) {
        inUse = source.machine.isInUse();
        notifyLanes();
      }
    }

    @Override
    public void onPublished(AsyncState<A, T> state) {
      if ((!inUse || inEnlisted == null) && !evicting) {
        notifyLanes();
      }
    }

    @Override
    public void onClosed() {
      closed = true;
      notifyLanes();
    }

    private void notifyLanes() {
      source.machine.monitor.later(() -> review(this));
    }
  }
}
