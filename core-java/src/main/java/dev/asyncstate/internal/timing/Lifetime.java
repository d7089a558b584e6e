package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.Unobserved;
import dev.asyncstate.internal.delivery.Timer;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ties a source's work to its subscribers. Acts under the machine's lock. */
public final class Lifetime<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> machine;
  private final Duration gracePeriod;
  private final Set<Unobserved> actions;

  /** Not null during the grace period. */
  private @Nullable Timer grace;

  private boolean pollingPaused;

  public Lifetime(Machine<A, T> machine, Duration gracePeriod, Set<Unobserved> actions) {
    this.machine = machine;
    this.gracePeriod = gracePeriod;
    this.actions = actions;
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
    } else if (!actions.isEmpty()) {
      grace = machine.monitor.after(gracePeriod, this::expire);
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
    if (machine.options.runOnSubscribe && !machine.isWorking()) {
      machine.open();
    } else if (machine.options.runOnSubscribe) {
      machine.adoptLatest();
    }
  }

  private void expire() {
    grace = null;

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
