package dev.asyncstate.internal.keyed;

import dev.asyncstate.AbortReason;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.MissedWrites;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Unread;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import dev.asyncstate.internal.support.Roster;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run's way to its record. The record is found outside the lock, as that runs the key's {@code
 * equals}. Behind a cache, and for a load, this is also the stage that answers the run from a fresh
 * entry or has it wait for a {@link SharedCall}. Otherwise guarded by the machine's lock.
 */
final class Lookup<A extends @Nullable Object, T extends @Nullable Object>
    implements Work, Runnable {
  private final Viewer<A, T> viewer;
  final A args;
  final Map<String, Object> payload;

  @Nullable KeyRecord<A> record;
  @Nullable SharedCall<A, T> shared;
  Roster.@Nullable Slot<Lookup<A, T>> inShared;

  /** Whether a value of its key has shown since the run started. */
  boolean gotData;

  /** What a source of truth gave before the run had a state of its own to carry it. */
  @Nullable Entry<A> toCarry;

  /** The run that this load took the state from, until it is known whether they share a call. */
  @Nullable RunState<A, T> displaced;

  /** What was confirmed while that run had the state, which its reply may lack. */
  @Nullable MissedWrites<A> missedByDisplaced;

  private volatile boolean hasKeyOfDisplaced;

  /**
   * That run, if it has this key and a call of its own. It gets the state back if this load leaves.
   */
  @Nullable RunState<A, T> fallback;

  // Null unless the run has this as a stage, and once it has been aborted.
  private @Nullable Call<A, T> call;
  private @Nullable Stage<A, T> next;

  /** Set while it waits to decide: for the storage, or for the write that creates its key. */
  private Roster.@Nullable Slot<Runnable> parked;

  private Lookup(Viewer<A, T> viewer, A args, Map<String, Object> payload) {
    this.viewer = viewer;
    this.args = args;
    this.payload = payload;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Lookup<A, T> ofKey(
      Viewer<A, T> viewer, A args, Map<String, Object> payload) {
    Lookup<A, T> lookup = new Lookup<>(viewer, args, payload);
    viewer.machine.monitor.later(lookup);
    return lookup;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Lookup<A, T> ofRun(
      Viewer<A, T> viewer, RunState<A, T> run) {
    return ofKey(viewer, run.getArgs(), run.payload());
  }

  @SuppressWarnings("unchecked") // A run's note is made by its own machine's viewer.
  static <A extends @Nullable Object, T extends @Nullable Object> @Nullable Lookup<A, T> of(
      RunState<A, T> run) {
    return run.keeperNote instanceof Lookup<?, ?> lookup ? (Lookup<A, T>) lookup : null;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Stage<A, T> next) {
    return call -> {
      Lookup<A, T> lookup = Objects.requireNonNull(of(call.origin()));
      lookup.call = call;
      lookup.next = next;
      return lookup;
    };
  }

  /** Returns true once for a failure that several runs share, so that it is reported once. */
  static boolean claimFailure(RunState<?, ?> run) {
    return !(run.keeperNote instanceof Lookup<?, ?> lookup)
        || lookup.shared == null
        || lookup.shared.claimFailure();
  }

  /** Finds the record. Runs outside the lock, ahead of the producer and of Pending. */
  @Override
  public void run() {
    try {
      // Benign race: if it is settled meanwhile, the answer is not used.
      RunState<A, T> other = displaced;
      hasKeyOfDisplaced =
          other != null && Objects.equals(other.getArgs(), args) && payload.equals(other.payload);
      viewer.records.index.with(args, payload, this::onFound);
    } catch (Throwable badKey) {
      viewer.machine.monitor.transact(
          () -> {
            settleDisplaced();
            report(failing -> failing.onError(badKey));
          });
    }
  }

  private void onFound(KeyRecord<A> found) {
    record = found;
    viewer.records.discardIfTooOld(found);
    viewer.onFound(this, found);
    if (call == null) {
      return;
    }
    // A refresh does not wait for the storage, but may carry what that brings.
    boolean waits = call.origin().kind.readsCache();
    Unread<A> unread =
        waits || viewer.records.options.staleWhileRevalidate ? viewer.records.unread(found) : null;
    if (unread == null || unread.replaced || !waits) {
      decide(found);
    } else {
      parked = unread.waiting.add(() -> decide(found));
    }
  }

  private void decide(KeyRecord<A> found) {
    Roster.Slot.leave(parked);
    parked = null;
    if (call == null) {
      return;
    }
    Call<A, T> asking = call;
    RunState<A, T> run = asking.origin();
    Records<A, T> records = viewer.records;
    Entry<A> entry = found.entry;
    Value<A> hit = null;
    if (entry != null && run.kind.readsCache() && records.isFresh(entry)) {
      records.touch(found);
      hit = records.layers.confirmed(found, entry);
      if (!records.needsStream(entry) || Loads.isPrefetch(run)) {
        settleDisplaced();
        asking.onValue(hit, true);
        return;
      }
      // It is about to have its value, and its stream is wanted only while that shows.
      run.lasting = false;
    }
    if (found.redirect != null) {
      awaitCreation(found, found.redirect);
      return;
    }
    SharedCall<A, T> joined = run.kind.joins() ? SharedCall.<A, T>joinable(found) : null;
    SharedCall<A, T> chosen = joined != null ? joined : new SharedCall<>(records, found, run);
    shared = chosen;
    inShared = chosen.add(this);
    settleDisplaced();
    Value<A> known = hit != null ? hit : chosen.lastValue();
    if (known != null) {
      asking.onValue(known, false);
    }
    if (chosen.shownError != null) {
      asking.onShownError(chosen.shownError);
    }
    if (joined == null) {
      chosen.start(Objects.requireNonNull(next));
    }
    // A run that waited for the storage already shows Pending, which may now have an entry to
    // carry.
    if (entry != null && records.options.staleWhileRevalidate && !viewer.data.shows(found)) {
      run.machine.progressed(run);
    }
  }

  /** Leaves its call, as the key has turned out to be a temporary one. */
  void withdraw() {
    SharedCall<A, T> left = Objects.requireNonNull(shared);
    shared = null;
    left.leave(this, AbortReason.SUPERSEDED);
    decide(left.record);
  }

  /** The server does not know a temporary key, so it is never asked. */
  private void awaitCreation(KeyRecord<A> found, KeyRecord.Redirect<A> redirect) {
    Throwable error = redirect.error;
    if (error == null) {
      parked = redirect.waiting.add(() -> decide(found));
      return;
    }
    settleDisplaced();
    Binding<A, T> binding = viewer.machine.find(Binding.class);
    // Its run has raced with the move, which now ends it.
    if (binding != null && redirect.to != null && binding.onRedirect(found)) {
      viewer.machine.monitor.later(binding::sync);
    }
    viewer.machine.monitor.later(
        () -> viewer.machine.monitor.transact(() -> report(failing -> failing.onError(error))));
  }

  /** Returns whether the record's new value will reach this run by its own way. */
  boolean getsValueFrom(KeyRecord<A> changed, @Nullable Object bringer) {
    if (parked != null) {
      // A stale value is no answer, and a display may hold an answer back. Either must reach a
      // source that shows an older one as any other value does.
      boolean answersAtOnce =
          viewer.records.isFresh(changed.entry) && viewer.machine.display == null;
      return changed == record
          && changed.unread != null
          && changed.unread.answered
          && (answersAtOnce || !viewer.data.shows(changed));
    }
    return bringer != null && bringer == shared;
  }

  /** If the two wait for one call both get its value, and otherwise the latest wins. */
  private void settleDisplaced() {
    RunState<A, T> other = displaced;
    displaced = null;
    // While this waited for the storage, a later load may have handed the state back to it.
    if (other == null || other.lasting || other == other.machine.owner()) {
      return;
    }
    Lookup<A, T> theirs = of(other);
    if (shared != null && theirs != null && theirs.shared == shared && other.getOutcome() == null) {
      other.lasting = true;
    } else if (hasKeyOfDisplaced && other.getOutcome() == null) {
      fallback = other;
    } else {
      other.machine.abort(other, AbortReason.SUPERSEDED, null);
    }
  }

  void endFallback() {
    RunState<A, T> other = fallback;
    fallback = null;
    if (other != null && other != other.machine.owner()) {
      other.machine.abort(other, AbortReason.SUPERSEDED, null);
    }
  }

  @Nullable RunState<A, T> waitingRun() {
    return call == null ? null : call.origin();
  }

  /** Makes the report, unless the run has been aborted. */
  void report(Consumer<Call<A, T>> report) {
    if (call != null) {
      report.accept(call);
    }
  }

  boolean wasStage() {
    return next != null;
  }

  /** Returns whether it was a stage, and made no call and joined none. */
  boolean neededNoCall() {
    return wasStage() && shared == null;
  }

  @Override
  public @Nullable Throwable errorToRetry() {
    return shared == null ? null : shared.errorToRetry();
  }

  @Override
  public void cancel(AbortReason reason) {
    call = null;
    Roster.Slot.leave(parked);
    parked = null;
    settleDisplaced();
    if (shared != null) {
      shared.leave(this, reason);
    }
  }
}
