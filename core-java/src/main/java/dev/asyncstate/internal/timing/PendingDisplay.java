package dev.asyncstate.internal.timing;

import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Timer;
import dev.asyncstate.internal.machine.Display;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Pending from flickering: shows it only after a wait, and once it shows, holds results back
 * for a while. Acts under the machine's lock.
 */
public final class PendingDisplay<A extends @Nullable Object, T extends @Nullable Object>
    implements Display<A, T>, Extension<A, T> {
  private final Machine<A, T> machine;
  private final Duration skip;
  private final Duration keep;

  private @Nullable RunState<A, T> hidden;
  private @Nullable Timer skipTimer;
  private boolean showing;

  /** Not null while Pending has yet to show for long enough. */
  private @Nullable Timer keepTimer;

  private @Nullable Hold held;

  public PendingDisplay(Machine<A, T> machine, Duration skip, Duration keep) {
    this.machine = machine;
    this.skip = skip;
    this.keep = keep;
    machine.attach(this);
  }

  @Override
  public void reveal(RunState<A, T> run) {
    stopHiding();
    if (showing || skip.isZero()) {
      machine.showPending(run);
    } else {
      hidden = run;
      skipTimer = machine.monitor.after(skip, () -> machine.showPending(run));
    }
  }

  @Override
  public Work start(RunState<A, T> run, Stage<A, T> pipeline) {
    // A result that is still held was not superseded, but it can no longer show.
    release();
    if (keep.isZero()) {
      return pipeline.start(run);
    }
    Hold hold = new Hold(run);
    hold.inner = pipeline.start(hold);
    return hold;
  }

  @Override
  public void onPublished(AsyncState<A, T> state) {
    // Any other state is data that came meanwhile, and the run is still to show that it is slow.
    if (state.isPending()) {
      stopHiding();
    }
    if (!state.isPending()) {
      Timer.cancel(keepTimer);
      keepTimer = null;
    } else if (!showing && !keep.isZero()) {
      keepTimer =
          machine.monitor.after(
              keep,
              () -> {
                keepTimer = null;
                release();
              });
    }
    showing = state.isPending();
  }

  @Override
  public void onOutcome(RunState<A, T> run) {
    if (run == hidden) {
      stopHiding();
    }
  }

  private void stopHiding() {
    Timer.cancel(skipTimer);
    skipTimer = null;
    hidden = null;
  }

  private void release() {
    Hold due = held;
    held = null;
    if (due != null) {
      due.passOn();
    }
  }

  /** What one run has reported while results must wait. Of a stream's values, two matter. */
  private final class Hold extends ForwardingCall<A, T> {
    private @Nullable Runnable firstValue;
    private @Nullable Runnable latestValue;
    private @Nullable Runnable ending;
    private boolean overtaken;

    Hold(RunState<A, T> run) {
      super(run);
    }

    private boolean mustWait() {
      if (keepTimer != null && origin() == machine.owner()) {
        held = this;
      }
      return held == this;
    }

    @Override
    public void onValue(Value<A> value, boolean last) {
      if (!mustWait()) {
        outer.onValue(value, last);
        return;
      }
      if (latestValue == null) {
        firstValue = () -> machine.succeedUnseen(origin(), value);
      } else {
        overtaken = true;
      }
      latestValue = () -> outer.onValue(value, last);
    }

    @Override
    public void onShownError(Throwable error) {
      // An error that a value may follow at once is no reason to keep Pending showing.
      if (held == this) {
        release();
      }
      outer.onShownError(error);
    }

    @Override
    public void onComplete() {
      end(outer::onComplete);
    }

    @Override
    public void onError(Throwable error) {
      end(() -> outer.onError(error));
    }

    private void end(Runnable report) {
      if (mustWait()) {
        ending = report;
      } else {
        report.run();
      }
    }

    @Override
    public void onAnswered() {
      if (held == this) {
        held = null;
      }
    }

    void passOn() {
      if (overtaken && firstValue != null) {
        firstValue.run();
      }
      if (latestValue != null) {
        latestValue.run();
      }
      if (ending != null) {
        ending.run();
      }
      firstValue = null;
      latestValue = null;
    }
  }
}
