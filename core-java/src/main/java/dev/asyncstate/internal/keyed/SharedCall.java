package dev.asyncstate.internal.keyed;

import dev.asyncstate.AbortReason;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.Guesses;
import dev.asyncstate.internal.data.KeyCall;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import dev.asyncstate.internal.support.Roster;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One call of the producer for a key, with its retries. It outlives the run that began it for as
 * long as any other run waits for it. Guarded by the family's lock.
 */
final class SharedCall<A extends @Nullable Object, T extends @Nullable Object> extends KeyCall<A>
    implements WatchingCall<A, T> {
  private final Records<A, T> records;
  private final RunState<A, T> origin;
  private final Roster<Lookup<A, T>> waiting = new Roster<>();

  /** Keeps reports in order where a value must leave the lock for its lifetime. Otherwise null. */
  private final @Nullable Mailbox<Void> reports;

  private @Nullable Work work;
  private @Nullable Entry<A> last;
  private boolean answered;
  private long reopenedAt;
  private boolean failureClaimed;

  /** The error that the stream has shown since its last value, if any. */
  @Nullable Throwable shownError;

  /** Whether it is an open stream whose last value the record did not take. */
  private boolean overruled;

  /** Its latest value, while that might double a guess. */
  private @Nullable Held held;

  boolean resting;

  SharedCall(Records<A, T> records, KeyRecord<A> record, RunState<A, T> origin) {
    super(record);
    this.records = records;
    this.origin = origin;
    this.reports = records.options.lifetimeOfValue == null ? null : new Mailbox<>(records.monitor);
    records.begin(this);
  }

  /** Returns the call that a load may join, if there is one. */
  @SuppressWarnings("unchecked") // All calls for a record come from one family.
  static <A extends @Nullable Object, T extends @Nullable Object>
      @Nullable SharedCall<A, T> joinable(KeyRecord<A> record) {
    return (SharedCall<A, T>)
        record.findCall(
            call -> call instanceof SharedCall<?, ?> shared && !shared.resting && call.isCurrent());
  }

  /** Ends the calls that have brought no value, and has their runs wait for the key's creation. */
  static void withdrawAll(KeyRecord<?> record) {
    while (record.findCall(SharedCall::isFruitless) instanceof SharedCall<?, ?> call) {
      call.waiting.snapshot().forEach(Lookup::withdraw);
    }
  }

  private static boolean isFruitless(KeyCall<?> call) {
    return call instanceof SharedCall<?, ?> shared
        && shared.last == null
        && shared.waiting.size() > 0;
  }

  Roster.Slot<Lookup<A, T>> add(Lookup<A, T> lookup) {
    return waiting.add(lookup);
  }

  void start(Stage<A, T> pipeline) {
    if (waiting.size() > 0) {
      work = pipeline.start(this);
    }
  }

  void leave(Lookup<A, T> lookup, AbortReason reason) {
    if (Roster.Slot.leave(lookup.inShared) && waiting.size() == 0) {
      if (work != null) {
        work.cancel(reason);
      }
      end();
    }
  }

  private void end() {
    work = null;
    if (held != null && held.told) {
      records.layers.guesses.refuseReply(record);
    }
    dropHeld();
    records.end(this);
    doubtAbandonedValue();
  }

  /** Returns what a stream has given so far, for a run that joins it late. */
  @Nullable Value<A> lastValue() {
    if (last == null || record.entry != null) {
      return last == null ? null : record.entry;
    }
    // One that is being opened again counts as a new call, but its last value is as old as it was.
    return last.order < reopenedAt ? null : last;
  }

  @Nullable RunState<A, T> findRun(Predicate<RunState<A, T>> test) {
    Lookup<A, T> found =
        waiting.find(
            lookup -> {
              RunState<A, T> run = lookup.waitingRun();
              return run != null && test.test(run);
            });
    return found == null ? null : found.waitingRun();
  }

  @Nullable Throwable errorToRetry() {
    return work == null ? null : work.errorToRetry();
  }

  boolean claimFailure() {
    boolean first = !failureClaimed;
    failureClaimed = true;
    return first;
  }

  @Override
  public Value<A> basis(@Nullable Value<A> lastEmitted) {

    if (lastEmitted != null) {
      return missed.catchUp(lastEmitted, records.monitor);
    }
    if (Viewer.of(origin.machine).data.shows(record)) {
      missed.clear();
    }
    return origin.basis(null);
  }

  @Override
  public void onValue(Value<A> reply, boolean isLast) {
    // A stream's later value is as new as the moment of its emit.
    if (answered) {
      order = records.nextOrder();
      missed.clear();
    }
    answered = true;
    long itsOrder = order;
    Value<A> value = records.options.keepsValues() ? missed.onReply(reply, records.monitor) : reply;
    if (reports == null) {
      land(value, itsOrder, records.options.lifetimeNanos, isLast);
      return;
    }
    // Writes may be confirmed while the value is outside the lock.
    KeyCall<A> away = new KeyCall<>(record);
    records.begin(away);
    reports.inOrder(
        () -> {
          long lifetime = records.options.lifetimeOf(value, records.monitor.environment);
          records.monitor.transact(() -> landFrom(away, value, itsOrder, lifetime, isLast));
        });
  }

  private void landFrom(
      KeyCall<A> away, Value<A> value, long itsOrder, long lifetimeNanos, boolean isLast) {
    if (waiting.size() > 0) {
      Value<A> current =
          records.options.keepsValues() ? away.missed.applyTo(value, records.monitor) : value;
      land(current, itsOrder, lifetimeNanos, isLast);
    }
    records.end(away);
  }

  private void land(Value<A> value, long itsOrder, long lifetimeNanos, boolean isLast) {
    Guesses<A> guesses = records.layers.guesses;
    dropHeld();
    // With no cache, each source keeps what it shows in place of a stream's later value.
    if (guesses.mustWait(record) && (last == null || records.options.keepsValues())) {
      held = new Held(value, itsOrder, lifetimeNanos, isLast, /* told= */ false);
      return;
    }
    // A stream need not be opened again for the value that its key has to put off.
    if (!isLast && guesses.mayBeDoubledIn(record) && guesses.hasValueToKeep(record)) {
      held = new Held(value, itsOrder, lifetimeNanos, false, /* told= */ true);
    }
    Entry<A> made =
        records.entry(value, Entry.Origin.PRODUCED, itsOrder, lifetimeNanos).asLive(!isLast);
    Entry<A> entry = invalidated ? made.invalidated() : made;
    last = entry;
    shownError = null;
    boolean taken =
        held == null
            && !(isLast && guesses.refuseReply(record))
            && records.offer(record, entry, this);
    overruled = !taken && !isLast && held == null;
    Value<A> result =
        records.options.keepsValues() ? records.layers.confirmed(record, entry) : entry;
    tellAll(call -> call.onValue(result, isLast));
    if (isLast) {
      end();
    } else if (overruled) {
      doubtAbandonedValue();
    }
  }

  private void dropHeld() {
    Held dropped = held;
    held = null;
    if (dropped != null) {
      records.end(dropped.away);
    }
  }

  /**
   * A stream's first value gives way to that of a stream that began later, though it may hold a
   * change that the other has yet to send. It will not send that change again, so once the other is
   * gone the key is stale.
   */
  private void doubtAbandonedValue() {
    Entry<A> entry = record.entry;
    if (entry != null
        && entry.isLive()
        && record.hasCalls()
        && record.findCall(call -> !(call instanceof SharedCall<?, ?> other && other.overruled))
            == null) {
      records.invalidate(record);
    }
  }

  /** Newest first: that run owns its source's state, which then shows before older runs hear. */
  private void tellAll(Consumer<Call<A, T>> report) {
    if (waiting.size() == 1) {
      Objects.requireNonNull(waiting.oldest()).report(report);
      return;
    }
    List<Lookup<A, T>> lookups = waiting.snapshot();
    for (int i = lookups.size() - 1; i >= 0; i--) {
      lookups.get(i).report(report);
    }
  }

  private void inTurn(Runnable report) {
    // What a source of truth gives has its lifetime already, and never leaves the lock.
    if (reports == null || records.truth != null) {
      afterHeld(report);
    } else {
      reports.inOrder(() -> records.monitor.transact(() -> afterHeld(report)));
    }
  }

  private void afterHeld(Runnable report) {
    if (held != null && !held.told) {
      records.layers.guesses.await(() -> afterHeld(report));
    } else {
      report.run();
    }
  }

  private void endWith(Consumer<Call<A, T>> ending) {
    inTurn(
        () -> {
          tellAll(ending);
          end();
        });
  }

  @Override
  public void onProgress(int attempt, @Nullable Double fraction, @Nullable Throwable lastError) {
    // A stream that is opened again is a call that begins now, and its first value may be old.
    if (lastError != null && answered) {
      answered = false;
      order = records.nextOrder();
      reopenedAt = order;
      missed.restart(false);
    }
    inTurn(() -> tellAll(call -> call.onProgress(attempt, fraction, lastError)));
  }

  @Override
  public void onShownError(Throwable error) {
    inTurn(
        () -> {
          shownError = error;
          tellAll(call -> call.onShownError(error));
          failureClaimed = false;
        });
  }

  @Override
  public void onComplete() {
    inTurn(
        () -> {
          Entry<A> entry = record.entry;
          if (entry != null && entry.order == order && entry.isLive()) {
            records.restamp(record, entry, entry.asLive(false));
          }
        });
    endWith(Call::onComplete);
  }

  @Override
  public void onError(Throwable error) {
    endWith(call -> call.onError(error));
  }

  @Override
  public void onDecline() {
    endWith(Call::onDecline);
  }

  @Override
  public KeyRecord<A> record() {
    return record;
  }

  @Override
  public boolean awaitsFetch() {
    return origin.kind.isRefresh() || Loads.isPrefetch(origin);
  }

  @Override
  public boolean showsError() {
    return shownError != null;
  }

  @Override
  public void setResting(boolean resting) {
    this.resting = resting;
  }

  @Override
  public void show(Entry<A> entry) {
    order = Math.max(order, entry.order);
    last = entry;
    shownError = null;
    Value<A> result =
        records.options.keepsValues() ? records.layers.confirmed(record, entry) : entry;
    tellAll(call -> call.onValue(result, false));
  }

  @Override
  public void showMeanwhile(Entry<A> entry) {
    order = Math.max(order, entry.order);
    tellAll(call -> Viewer.of(call.origin().machine).data.showMeanwhile(call.origin(), entry));
  }

  @Override
  public void endUnseenRuns(boolean queues) {
    tellAll(
        call -> {
          RunState<A, T> run = call.origin();
          Machine<A, T> machine = run.machine;
          run.lasting = false;
          if (run != machine.owner()
              || Loads.isPrefetch(run)
              || (queues && hasWaitingRun(machine))) {
            call.onComplete();
            Objects.requireNonNull(Lookup.of(run)).cancel(AbortReason.SUPERSEDED);
          }
        });
  }

  private boolean hasWaitingRun(Machine<A, T> machine) {
    return machine.liveRuns().stream().anyMatch(run -> run.payload == null);
  }

  @Override
  public Monitor monitor() {
    return records.monitor;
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

  /** A value that lands once the guesses allow it, with the writes that are confirmed meanwhile. */
  private final class Held {
    final KeyCall<A> away = new KeyCall<>(record);

    /** Whether the runs have had it as their outcome, while the key keeps its entry. */
    final boolean told;

    Held(Value<A> value, long itsOrder, long lifetimeNanos, boolean isLast, boolean told) {
      this.told = told;
      records.begin(away);
      await(() -> landFrom(away, value, itsOrder, lifetimeNanos, isLast));
    }

    private void await(Runnable landing) {
      Guesses<A> guesses = records.layers.guesses;
      guesses.await(
          () -> {
            if (held == this && told && guesses.mayBeDoubledIn(record)) {
              await(landing);
            } else if (held == this) {
              held = null;
              landing.run();
            }
          });
    }
  }
}
