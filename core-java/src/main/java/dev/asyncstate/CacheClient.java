package dev.asyncstate;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The cache's stage, for one run: it answers from a fresh entry, or boards a {@link Flight}. */
final class CacheClient<A extends @Nullable Object, T extends @Nullable Object> implements Work {
  private final Call<A, T> call;
  private final RunState<A, T> run;
  private final CacheLink<A, T> link;
  private final CacheStore<A, T> store;
  private final Stage<A, T> next;
  private final Object era;
  private final long turn;

  // Written under the run's lock.
  private volatile @Nullable AbortReason cancelled;
  private volatile @Nullable Flight<A, T> flight;

  /** Guarded by the flight's lock. */
  Roster.@Nullable Seat<CacheClient<A, T>> seat;

  private CacheClient(Call<A, T> call, Stage<A, T> next) {
    this.call = call;
    this.run = call.origin();
    this.link = CacheLink.of(run.machine);
    this.store = link.store;
    this.next = next;
    this.era = run.cacheEra != null ? run.cacheEra : store.era();
    this.turn = link.nextTurn();
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Stage<A, T> next) {
    Stage<A, T> lookUp =
        call -> {
          CacheClient<A, T> client = new CacheClient<>(call, next);
          call.monitor().later(client::lookUp);
          return client;
        };
    return call ->
        call.origin().kind.readsCache()
            ? SignalWait.start(CacheLink.of(call.origin().machine).store.restored, lookUp, call)
            : lookUp.start(call);
  }

  private void lookUp() {
    try {
      store.withSlot(store.keyOf(run.getArgs(), run.payload), this::decide);
    } catch (Throwable badKey) {
      report(failing -> failing.onError(badKey));
    }
  }

  /** Runs under the store's lock. */
  private void decide(CacheSlot<A, T> slot) {
    boolean current = era == store.era();
    if (current) {
      slot.args = run.getArgs();
    }
    if (run.machine.options.cache != null) {
      link.follow(slot, turn);
    }
    CacheEntry entry = slot.entry;
    if (entry != null && run.kind.readsCache() && store.isFresh(entry)) {
      store.touch(slot);
      store.monitor.later(() -> deliver(Deferred.<T>resolve(entry.rawValue), entry, true));
      return;
    }
    Flight<A, T> joined = run.kind.joins() ? slot.joinable() : null;
    Flight<A, T> chosen =
        joined != null
            ? joined
            : new Flight<>(
                store,
                slot,
                run,
                next,
                current ? Flight.Standing.CURRENT : Flight.Standing.OUTDATED);
    store.monitor.later(() -> board(chosen, entry));
  }

  private void board(Flight<A, T> chosen, @Nullable CacheEntry stale) {
    flight = chosen;
    report(
        unused -> {
          run.machine.share(run, chosen);
          Loads.settleRival(run);
          if (stale != null && store.policy.staleWhileRevalidate && !run.kind.isRefresh()) {
            run.rawData = stale.rawValue;
            run.machine.progressed(run);
          }
        });
    if (cancelled == null && !chosen.board(this)) {
      lookUp();
    }
    // The run may have been aborted before it was aboard, when leaving did nothing.
    leaveIfCancelled();
  }

  void deliver(T value, @Nullable CacheEntry entry, boolean last) {
    report(
        answered -> {
          run.valueId = entry;
          answered.onValue(value, last);
        });
  }

  /** Makes the report under the run's lock, unless the run has been aborted. */
  void report(Consumer<Call<A, T>> report) {
    call.monitor()
        .transact(
            () -> {
              if (cancelled == null) {
                report.accept(call);
              }
            });
  }

  @Override
  public void cancel(AbortReason reason) {
    cancelled = reason;
    call.monitor().later(this::leaveIfCancelled);
  }

  private void leaveIfCancelled() {
    AbortReason reason = cancelled;
    Flight<A, T> boarded = flight;
    if (reason != null && boarded != null) {
      boarded.leave(this, reason);
    }
  }
}
