package dev.asyncstate;

import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Durations;
import dev.asyncstate.internal.timing.PollLoop;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Configures a {@link Poller}. It needs a pace, and by default never stops. For one thread at a
 * time.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public final class PollerBuilder<A extends @Nullable Object, T extends @Nullable Object> {
  private final Machine<A, T> machine;
  private final A args;
  private boolean followsArgs;
  private @Nullable Pacer<A, T> pacer;
  private Predicate<? super AsyncState<A, T>> until = outcome -> false;
  private AutoCloseable onClose = () -> {};

  PollerBuilder(Machine<A, T> machine, A args) {
    this.machine = machine;
    this.args = args;
  }

  /** Waits this long after each outcome. */
  public PollerBuilder<A, T> every(Duration interval) {
    Check.notNegative(interval, "poll interval");
    return every(outcome -> interval);
  }

  /** Takes each wait from the outcome before it. If the function throws, the poller pauses. */
  public PollerBuilder<A, T> every(Function<? super AsyncState<A, T>, Duration> interval) {
    Check.notNull(interval, "poll interval");
    Scheduler scheduler = machine.options.environment.scheduler;
    return pacedBy(
        (outcome, tick) -> {
          Duration wait = Check.notNegative(interval.apply(outcome), "poll interval");
          return Durations.isForever(wait) ? () -> {} : scheduler.schedule(wait, tick);
        });
  }

  /** Lets something other than an interval say when to poll again. */
  public PollerBuilder<A, T> pacedBy(Pacer<A, T> pacer) {
    this.pacer = Check.notNull(pacer, "pacer");
    return this;
  }

  /**
   * Polls with the source's latest arguments, so that a later {@code run} moves the polling too.
   * The arguments given to {@code poller} serve until the source has some.
   */
  public PollerBuilder<A, T> followArgs() {
    followsArgs = true;
    return this;
  }

  /** Stops for good after an outcome that meets the condition. */
  public PollerBuilder<A, T> until(Predicate<? super AsyncState<A, T>> condition) {
    until = Check.notNull(condition, "until");
    return this;
  }

  /** Adds a hook that is closed when polling stops for good, for whatever reason. */
  public PollerBuilder<A, T> onClose(AutoCloseable hook) {
    Check.notNull(hook, "onClose hook");
    AutoCloseable earlier = onClose;
    Environment environment = machine.options.environment;
    onClose =
        () -> {
          environment.closeSafely(earlier);
          hook.close();
        };
    return this;
  }

  /** Starts polling, with a poll at once. */
  public Poller start() {
    if (pacer == null) {
      throw new IllegalStateException("A poller needs a pace: call every or pacedBy before start");
    }
    return new PollLoop<>(machine, args, followsArgs, pacer, until, onClose).start();
  }

  /**
   * Says when the next poll is due. The Kotlin adapter paces with a {@code Flow} through this.
   *
   * @param <A> the arguments of a run
   * @param <T> the value
   */
  @FunctionalInterface
  public interface Pacer<A extends @Nullable Object, T extends @Nullable Object> {
    /**
     * Arranges one call of {@code tick}, after a poll ended with the outcome. The result is closed
     * if that tick is no longer wanted.
     */
    Subscription awaitTick(AsyncState<A, T> outcome, Runnable tick);
  }
}
