package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Poller;
import dev.asyncstate.PollerBuilder;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.Subscriber;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.support.Roster;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The cycle of a {@link Poller}: poll, outcome, rest, tick. Every call from outside starts a new
 * turn, and whatever was arranged in an older turn is ignored when it arrives.
 */
public final class PollLoop<A extends @Nullable Object, T extends @Nullable Object>
    implements Poller, Extension<A, T> {
  private final Machine<A, T> machine;
  private final Monitor monitor;
  private final A args;
  private final boolean followsArgs;
  private final PollerBuilder.Pacer<A, T> pacer;
  private final Predicate<? super AsyncState<A, T>> until;
  private final AutoCloseable onClose;

  // Guarded by the machine's lock.
  private long runCount;
  private boolean paused;
  private boolean unobserved;
  private boolean closed;
  private Roster.@Nullable Slot<Extension<A, T>> slot;
  private @Nullable RunState<A, T> lastPoll;
  private @Nullable Subscription rest;
  private long turn;

  public PollLoop(
      Machine<A, T> machine,
      A args,
      boolean followsArgs,
      PollerBuilder.Pacer<A, T> pacer,
      Predicate<? super AsyncState<A, T>> until,
      AutoCloseable onClose) {
    this.machine = machine;
    this.monitor = machine.monitor;
    this.args = args;
    this.followsArgs = followsArgs;
    this.pacer = pacer;
    this.until = until;
    this.onClose = onClose;
  }

  /** Call under the lock. */
  static <A extends @Nullable Object, T extends @Nullable Object>
      List<PollLoop<A, T>> withFixedArgs(Machine<A, T> machine) {
    List<PollLoop<A, T>> pollers = new ArrayList<>();
    for (Extension<A, T> unit : machine.extensions()) {
      if (unit instanceof PollLoop<A, T> poller && !poller.followsArgs) {
        pollers.add(poller);
      }
    }
    return pollers;
  }

  /** A bound source may have left a temporary key since. */
  A args() {
    return machine.options.bound ? machine.options.defaultArgs() : args;
  }

  public Poller start() {
    monitor.transact(
        () -> {
          machine.hold(1);
          slot = machine.attach(this);
          unobserved = Lifetime.pausesPolling(machine);
          poll();
        });
    return this;
  }

  private void poll() {
    if (closed || (lastPoll != null && lastPoll.getOutcome() == null)) {
      return;
    }
    endRest();
    runCount++;
    RunState<A, T> latest = followsArgs ? machine.latest() : null;
    RunState<A, T> run =
        new RunState<>(machine, RunKind.POLL, latest == null ? args() : latest.getArgs());
    lastPoll = run;
    run.audience()
        .callbacks
        .add(
            new Subscriber<>(
                monitor.environment,
                outcome -> afterPoll(run, withOwnData(outcome)),
                unused -> {}));
    if (followsArgs && machine.isReleased()) {
      machine.admit(
          run, turnedAway -> machine.abort(run, AbortReason.DROPPED, "nobody holds its arguments"));
    } else {
      machine.admit(run);
    }
  }

  /** What the last key gave must neither stop nor pace the polling of this one. */
  private AsyncState<A, T> withOwnData(AsyncState<A, T> outcome) {
    Bridge states = Bridge.get();
    return monitor.environment.askSafely(outcome::isPreviousData, true)
        ? states.copy(outcome, Value.<A>none(), outcome.getVersion(), states.millisOf(outcome))
        : outcome;
  }

  /** Runs outside the lock, after the listeners have seen the outcome. */
  private void afterPoll(RunState<A, T> run, AsyncState<A, T> outcome) {
    if (isClosed()) {
      return;
    }
    boolean done = monitor.environment.askSafely(() -> until.test(outcome), false);
    monitor.transact(
        () -> {
          if (done) {
            stop();
          } else if (run == lastPoll && !paused && !unobserved && !closed) {
            long restingTurn = turn;
            monitor.later(() -> beginRest(restingTurn, outcome));
          }
        });
  }

  /** Runs outside the lock. */
  private void beginRest(long restingTurn, AsyncState<A, T> outcome) {
    Subscription wait;
    try {
      wait = pacer.awaitTick(outcome, () -> monitor.transact(() -> tick(restingTurn)));
    } catch (Throwable error) {
      pause();
      monitor.environment.report(error);
      return;
    }
    monitor.transact(
        () -> {
          if (turn == restingTurn) {
            rest = wait;
          } else {
            monitor.later(wait::close);
          }
        });
  }

  private void tick(long restingTurn) {
    if (turn == restingTurn) {
      rest = null;
      poll();
    }
  }

  private void endRest() {
    turn++;
    if (rest != null) {
      monitor.later(rest::close);
      rest = null;
    }
  }

  public void stop() {
    if (closed) {
      return;
    }
    closed = true;
    endRest();
    Roster.Slot.leave(slot);
    machine.hold(-1);
    if (lastPoll != null) {
      machine.abort(lastPoll, AbortReason.REQUESTED, null);
      lastPoll = null;
    }
    monitor.later(() -> monitor.environment.closeSafely(onClose));
  }

  /** A second kind of pause, so that a returning subscriber does not undo the user's own. */
  void setUnobserved(boolean unobserved) {
    this.unobserved = unobserved;
    if (unobserved) {
      endRest();
    } else {
      pollUnlessPaused();
    }
  }

  /** Stops the machine's pollers as if it had no subscriber, or lets them go on. */
  public static <A extends @Nullable Object, T extends @Nullable Object> void holdBack(
      Machine<A, T> machine, boolean held) {
    for (Extension<A, T> unit : machine.extensions()) {
      if (unit instanceof PollLoop<A, T> poller) {
        poller.setUnobserved(held || Lifetime.pausesPolling(machine));
      }
    }
  }

  private void pollUnlessPaused() {
    if (!paused && !unobserved) {
      poll();
    }
  }

  @Override
  public void pause() {
    monitor.transact(
        () -> {
          paused = true;
          endRest();
        });
  }

  @Override
  public void resume() {
    monitor.transact(
        () -> {
          if (paused) {
            paused = false;
            pollUnlessPaused();
          }
        });
  }

  @Override
  public void pollNow() {
    monitor.transact(this::poll);
  }

  @Override
  public void reset() {
    monitor.transact(
        () -> {
          runCount = 0;
          pollUnlessPaused();
        });
  }

  @Override
  public long getRunCount() {
    return monitor.compute(() -> runCount);
  }

  @Override
  public boolean isPaused() {
    return monitor.compute(() -> paused);
  }

  @Override
  public boolean isClosed() {
    return monitor.compute(() -> closed);
  }

  @Override
  public void close() {
    monitor.transact(this::stop);
  }

  @Override
  public void onCleared() {
    stop();
  }

  @Override
  public void onClosed() {
    stop();
  }
}
