package dev.asyncstate.internal.registry;

import dev.asyncstate.AsyncState;
import dev.asyncstate.RunEvent;
import dev.asyncstate.SourceKey;
import dev.asyncstate.internal.keyed.Lanes;
import dev.asyncstate.internal.keyed.Loads;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reports one machine's runs to its registry, in order. Acts under the machine's lock. */
public final class RunReporter<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> machine;
  private final SourceKey<A, T> key;
  private final RunLog log;

  /** Runs compare by identity. */
  private final Map<RunState<A, T>, Long> startedAt = new HashMap<>(2);

  public RunReporter(Machine<A, T> machine, SourceKey<A, T> key, RunLog log) {
    this.machine = machine;
    this.key = key;
    this.log = log;
  }

  @Override
  public void onRunStarted(RunState<A, T> run) {
    startedAt.put(run, now());
  }

  @Override
  public void onUnderWay(RunState<A, T> run) {
    report(run);
  }

  @Override
  public void onOutcome(RunState<A, T> run) {
    report(run);
  }

  private void report(RunState<A, T> run) {
    Long start = run.getOutcome() == null ? startedAt.get(run) : startedAt.remove(run);
    RunEvent event =
        Bridge.get()
            .runEvent(
                key,
                Lanes.keyOf(machine),
                run,
                Duration.ofNanos(start == null ? 0 : now() - start));
    double progress = run.progress == null ? 0 : run.progress;
    machine.inOrder(() -> log.record(event, progress));
  }

  @Override
  public void onRunFailed(RunState<A, T> run, AsyncState<A, T> failure) {
    Throwable error = Objects.requireNonNull(failure.getError());
    var handler = log.onFailure;
    if (handler != null && !run.quiet && Loads.claimFailure(run)) {
      machine.inOrder(() -> handler.accept(key, error));
    }
  }

  private long now() {
    return machine.monitor.nanos();
  }
}
