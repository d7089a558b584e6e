package dev.asyncstate;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One call of the producer behind a cache, with its retries. It has a lock of its own, because it
 * outlives the run that began it for as long as any other run is aboard.
 */
final class Flight<A extends @Nullable Object, T extends @Nullable Object> implements Call<A, T> {
  /** What the cache may do with this call's values, from best to worst. */
  enum Standing {
    /** Keep them fresh. Loads may join. */
    CURRENT,
    /** Keep them stale. */
    INVALIDATED,
    /** Keep nothing: something newer was written, or the cache was cleared. */
    OUTDATED
  }

  private final CacheStore<A, T> store;
  private final CacheSlot<A, T> slot;
  private final RunState<A, T> origin;
  private final Stage<A, T> pipeline;
  private final Outbox<Void> monitor;

  // Guarded by the store's lock.
  Standing standing;
  private final Roster.Seat<Flight<A, T>> inSlot;

  // Guarded by the monitor.
  private final Roster<CacheClient<A, T>> aboard = new Roster<>();
  private @Nullable Work work;
  private @Nullable Consumer<CacheClient<A, T>> lastValue;
  private @Nullable Consumer<CacheClient<A, T>> ending;
  private volatile boolean abandoned;

  private final AtomicBoolean failureClaimed = new AtomicBoolean();

  /** Call under the store's lock. The work starts with the first run that boards. */
  Flight(
      CacheStore<A, T> store,
      CacheSlot<A, T> slot,
      RunState<A, T> origin,
      Stage<A, T> pipeline,
      Standing standing) {
    this.store = store;
    this.slot = slot;
    this.origin = origin;
    this.pipeline = pipeline;
    this.standing = standing;
    this.monitor = new Outbox<>(store.monitor.environment);
    this.inSlot = slot.flights.add(this);
  }

  /** Returns true once, so that one run reports the failure for all who are aboard. */
  boolean claimFailure() {
    return failureClaimed.compareAndSet(false, true);
  }

  boolean isAbandoned() {
    return abandoned;
  }

  /** Returns false if everyone has left. A latecomer is told what it missed. */
  boolean board(CacheClient<A, T> client) {
    return monitor.compute(
        () -> {
          if (abandoned) {
            return false;
          }
          client.seat = aboard.add(client);
          replay(lastValue, client);
          replay(ending, client);
          if (work == null) {
            work = pipeline.start(this);
          }
          return true;
        });
  }

  private void replay(@Nullable Consumer<CacheClient<A, T>> report, CacheClient<A, T> client) {
    if (report != null) {
      monitor.inOrder(() -> report.accept(client));
    }
  }

  void leave(CacheClient<A, T> client, AbortReason reason) {
    monitor.transact(
        () -> {
          Roster.Seat.leave(client.seat);
          if (aboard.size() == 0 && !abandoned) {
            abandoned = true;
            if (work != null) {
              work.cancel(reason);
            }
            monitor.inOrder(() -> store.monitor.transact(this::leaveSlot));
          }
        });
  }

  private void leaveSlot() {
    Roster.Seat.leave(inSlot);
    store.retireIfUnused(slot);
  }

  /** Newest first: that run owns its source's state, which then shows before older runs hear. */
  private void tellAll(Consumer<CacheClient<A, T>> report) {
    List<CacheClient<A, T>> clients = aboard.snapshot();
    monitor.inOrder(
        () -> {
          for (int i = clients.size() - 1; i >= 0; i--) {
            report.accept(clients.get(i));
          }
        });
  }

  @Override
  public void onValue(T value, boolean last) {
    AtomicReference<@Nullable CacheEntry> kept = new AtomicReference<>();
    monitor.inOrder(
        () -> {
          CacheEntry entry = store.newEntry(value);
          store.monitor.transact(
              () -> {
                kept.set(store.land(slot, this, entry));
                if (last) {
                  leaveSlot();
                }
              });
        });
    Consumer<CacheClient<A, T>> report = client -> client.deliver(value, kept.get(), last);
    lastValue = report;
    tellAll(report);
  }

  @Override
  public void onProgress(int attempt, @Nullable Double fraction) {
    tellAll(client -> client.report(call -> call.onProgress(attempt, fraction)));
  }

  @Override
  public void onComplete() {
    end(Call::onComplete);
  }

  @Override
  public void onError(Throwable error) {
    end(call -> call.onError(error));
  }

  @Override
  public void onDecline() {
    end(Call::onDecline);
  }

  private void end(Consumer<Call<A, T>> last) {
    monitor.inOrder(() -> store.monitor.transact(this::leaveSlot));
    Consumer<CacheClient<A, T>> report = client -> client.report(last);
    ending = report;
    tellAll(report);
  }

  @Override
  public Monitor monitor() {
    return monitor;
  }

  @Override
  public RunState<A, T> origin() {
    return origin;
  }

  @Override
  public A getArgs() {
    return origin.getArgs();
  }

  @Override
  public int attempt() {
    return 1;
  }
}
