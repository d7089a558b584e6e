package dev.asyncstate.internal.keyed;

import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Remembers that a source was invalidated, until a run has started that can put it right. The first
 * invalidation replaces the run under way. Further ones let that reload land and ask for one more,
 * so that a burst of them starves nobody. Acts under the machine's lock.
 */
final class Reloader<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> machine;
  private boolean due;

  /** The reload that an invalidation began, until it has its outcome. */
  private @Nullable RunState<A, T> reload;

  /** Whether no run begun since the last invalidation has succeeded. */
  private boolean outdated;

  private Reloader(Machine<A, T> machine) {
    this.machine = machine;
  }

  /** The reload is an effect, so that one call can make many sources stale before any reloads. */
  static <A extends @Nullable Object, T extends @Nullable Object> void invalidate(
      Machine<A, T> machine) {
    machine.tell(Extension::onInvalidated);
    if (machine.subscriberCount() > 0
        || machine.options.runOnSubscribe
        || machine.root == machine) {
      Reloader<A, T> reloader = machine.unit(Reloader.class, () -> new Reloader<>(machine));
      reloader.due = true;
      reloader.outdated = true;
      reloader.reloadSoon();
    }
  }

  static <A extends @Nullable Object, T extends @Nullable Object> boolean isOutdated(
      Machine<A, T> machine) {
    Reloader<A, T> reloader = machine.find(Reloader.class);
    return reloader != null && reloader.outdated;
  }

  private void reloadSoon() {
    if (due && machine.subscriberCount() > 0) {
      machine.monitor.next(this::reloadIfDue);
    }
  }

  private void reloadIfDue() {
    boolean oneIsComing = reload != null && (reload == machine.owner() || reload.payload == null);
    if (due && !oneIsComing && machine.subscriberCount() > 0) {
      RunState<A, T> run = machine.repeat(RunKind.RELOAD);
      reload = run == null || run.getOutcome() != null ? null : run;
    }
  }

  @Override
  public void onRunStarted(RunState<A, T> run) {
    due &= run.kind == RunKind.SET || run.kind == RunKind.EXTEND;
  }

  @Override
  public void onOutcome(RunState<A, T> run) {
    AsyncState<A, T> outcome = Objects.requireNonNull(run.getOutcome());
    boolean wasReload = run == reload;
    reload = wasReload ? null : reload;
    outdated &= due || !outcome.isSuccess() || run != machine.owner() || run.kind == RunKind.EXTEND;
    // A full queue may have dropped the reload, so the last run to end asks again.
    if (!outcome.isAborted() && (wasReload || machine.liveRunCount() <= 1)) {
      reloadSoon();
    }
  }

  @Override
  public void onObserved(boolean observed) {
    if (observed && machine.options.runOnSubscribe) {
      reloadIfDue();
    }
  }

  @Override
  public void onReset() {
    due = false;
    outdated = false;
  }
}
