package dev.asyncstate;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ties a source's work to its subscribers. Acts under the machine's lock. */
final class Lifetime<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> machine;

  /** Not null during the grace period. */
  private @Nullable Timer grace;

  private boolean pollingPaused;

  Lifetime(Machine<A, T> machine) {
    this.machine = machine;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> boolean pausesPolling(
      Machine<A, T> machine) {
    Lifetime<A, T> lifetime = machine.find(Lifetime.class);
    return lifetime != null && lifetime.pollingPaused;
  }

  @Override
  public void onObserved(boolean observed) {
    if (observed) {
      welcome();
    } else if (!machine.options.whenUnobserved.isEmpty()) {
      grace = machine.monitor.after(machine.options.grace, this::expire);
      machine.hold(1);
    }
  }

  private void welcome() {
    if (grace != null) {
      // Back in time, as after a rotation: nothing was stopped, so nothing needs starting.
      Timer.cancel(grace);
      grace = null;
      machine.hold(-1);
      return;
    }
    setPollingPaused(false);
    if (machine.options.runOnSubscribe
        && !machine.isBusy()
        && machine.repeat(RunKind.RUN) == null) {
      machine.admit(new RunState<>(machine, RunKind.RUN, machine.options.defaultArgs()));
    }
  }

  private void expire() {
    grace = null;
    Set<Unobserved> actions = machine.options.whenUnobserved;
    setPollingPaused(actions.contains(Unobserved.PAUSE_POLLING));
    if (actions.contains(Unobserved.RESET)) {
      machine.reset();
    } else if (actions.contains(Unobserved.ABORT)) {
      machine.abortAll(AbortReason.REQUESTED, "no subscribers");
    }
    machine.hold(-1);
  }

  private void setPollingPaused(boolean paused) {
    if (pollingPaused != paused) {
      pollingPaused = paused;
      for (Extension<A, T> unit : machine.extensions()) {
        if (unit instanceof PollLoop<A, T> poller) {
          poller.setUnobserved(paused);
        }
      }
    }
  }

  @Override
  public void onClosed() {
    Timer.cancel(grace);
  }
}
