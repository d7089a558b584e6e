package dev.asyncstate;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Holds the state of a piece of asynchronous work.
 *
 * <p>{@link #run} starts the producer, the run ends in exactly one outcome, and subscribers see
 * every state in order. Every method is safe from any thread, and from inside a listener, a hook or
 * a producer. A write shows in {@link #getState()} by the time the writing call returns.
 *
 * @param <A> the arguments of a run; {@code Void} if there are none
 * @param <T> the value
 */
public final class Source<A extends @Nullable Object, T extends @Nullable Object>
    implements LiveState<AsyncState<A, T>>, AutoCloseable {
  final Machine<A, T> machine;

  Source(Machine<A, T> machine) {
    this.machine = machine;
  }

  /** Starts the configuration of a source. */
  public static <A extends @Nullable Object, T extends @Nullable Object>
      SourceBuilder<A, T> builder() {
    return new SourceBuilder<>();
  }

  @Override
  public AsyncState<A, T> getState() {
    return machine.state();
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<A, T>> listener) {
    return add(new Subscriber<>(machine.options.environment, listener, this::remove));
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super AsyncState<A, T>> listener) {
    return add(
        new ExecutorSubscriber<>(machine.options.environment, executor, listener, this::remove));
  }

  /** Like {@link #subscribe(Consumer)}, for the states of one status alone. */
  public Subscription subscribe(Status status, Consumer<? super AsyncState<A, T>> listener) {
    Check.notNull(status, "status");
    Check.notNull(listener, "listener");
    return subscribe(
        state -> {
          if (state.getStatus() == status) {
            listener.accept(state);
          }
        });
  }

  private Subscription add(Subscriber<AsyncState<A, T>> subscriber) {
    machine.monitor.transact(() -> machine.subscribe(subscriber));
    return subscriber;
  }

  private void remove(Subscriber<AsyncState<A, T>> subscriber) {
    machine.monitor.transact(() -> machine.unsubscribe(subscriber));
  }

  /**
   * Asks for a run of the producer. By default it starts at once and supersedes the run before it.
   * Pending shows unless the run is over before this call returns. On a closed source the outcome
   * is Aborted.
   *
   * @throws IllegalStateException if the source has no producer
   */
  public Run<A, T> run(A args) {
    machine.options.requireProducer();
    RunState<A, T> run = new RunState<>(machine, RunKind.RUN, args);
    machine.monitor.transact(() -> machine.admit(run));
    return run;
  }

  /** Runs a source that takes no arguments: with null, or {@link SourceBuilder#defaultArgs}. */
  public Run<A, T> run() {
    return run(machine.options.defaultArgs());
  }

  /**
   * Runs again with the latest arguments, past any debounce and keeping the data; a stream is
   * restarted. Before any run, and after a reset, nothing happens and the returned run is Aborted
   * as dropped.
   */
  public Run<A, T> refresh() {
    return machine.monitor.compute(
        () -> {
          RunState<A, T> run = machine.repeat(RunKind.REFRESH);
          return run != null ? run : machine.refused(machine.options.defaultArgs());
        });
  }

  /** Runs at once, then again each time the interval has passed since the last outcome. */
  public Poller poll(A args, Duration interval) {
    return poller(args).every(interval).start();
  }

  /** Polls a source that takes no arguments. See {@link #run()}. */
  public Poller poll(Duration interval) {
    return poll(machine.options.defaultArgs(), interval);
  }

  /** Configures polling that stops on a condition or varies its pace. */
  public PollerBuilder<A, T> poller(A args) {
    machine.options.requireProducer();
    return new PollerBuilder<>(machine, args);
  }

  /** Ends every run, started or waiting, and shows the value as a Success. */
  public void set(T value) {
    machine.monitor.transact(() -> machine.set(value));
  }

  /**
   * Ends every run, shows Pending, and then shows the stage's result, unless a later write or run
   * comes first. The stage stays the caller's: it is never cancelled.
   */
  public Run<A, T> set(CompletionStage<? extends T> stage) {
    Check.notNull(stage, "stage");
    Stage<A, T> pipeline = Attempt.<A, T>stage(context -> Producers.<A, T>forward(stage, context));
    return machine.monitor.compute(
        () -> {
          RunState<A, T> run =
              new RunState<>(machine, RunKind.SET, Deferred.<A>resolve(getState().args));
          machine.makeWay();
          if (machine.enlist(run)) {
            machine.start(run, pipeline);
          }
          return run;
        });
  }

  /**
   * Sets a function of the current data, atomically: if the state changes meanwhile, the function
   * is called again. What it throws reaches the caller, and changes nothing.
   */
  public void update(Function<@Nullable T, ? extends T> next) {
    Check.notNull(next, "update function");
    boolean done = false;
    while (!done) {
      AsyncState<A, T> seen = getState();
      T value = next.apply(seen.getData());
      done =
          machine.monitor.compute(
              () -> {
                boolean unchanged = getState() == seen;
                if (unchanged) {
                  machine.set(value);
                }
                return unchanged;
              });
    }
  }

  /** Ends every run and shows a Failure that keeps the data. */
  public void fail(Throwable error) {
    Check.notNull(error, "error");
    machine.monitor.transact(() -> machine.setError(error));
  }

  /** Ends every run, forgets the latest arguments and shows Initial. */
  public void reset() {
    machine.monitor.transact(machine::reset);
  }

  /**
   * Ends every run. Aborted shows if one had started and had no outcome; otherwise the state stays.
   */
  public void abort() {
    abort(null);
  }

  /** Like {@link #abort()}, with a message for {@link AsyncState.Aborted#getMessage()}. */
  public void abort(@Nullable String message) {
    machine.monitor.transact(() -> machine.abortAll(AbortReason.REQUESTED, message));
  }

  /** Returns the immutable map that the next run will find in {@link RunContext#getPayload()}. */
  public Map<String, Object> getPayload() {
    return machine.monitor.compute(() -> machine.payload);
  }

  /**
   * Adds the entries to the payload of runs that start from now on. A null value removes its key.
   */
  public void mergePayload(Map<String, ? extends @Nullable Object> entries) {
    Map<String, @Nullable Object> changes = Payloads.copy(entries);
    machine.monitor.transact(() -> machine.payload = Payloads.merge(machine.payload, changes));
  }

  /** Returns how many subscribers the source has. */
  public int getSubscriberCount() {
    return machine.monitor.compute(machine.monitor::subscriberCount);
  }

  /**
   * Closes the hook when the source is closed, after the last state has been delivered; at once if
   * it already is. This does not count as a subscriber.
   */
  public Subscription onClose(AutoCloseable hook) {
    return CloseHook.attach(machine, Check.notNull(hook, "onClose hook"));
  }

  /** Returns whether the source has been closed. */
  public boolean isClosed() {
    return machine.monitor.compute(machine::isClosed);
  }

  /**
   * Aborts everything, stops timers and pollers, and drops subscribers. Later runs are Aborted, and
   * later writes are ignored.
   */
  @Override
  public void close() {
    machine.monitor.transact(machine::close);
  }

  @Override
  public String toString() {
    return "Source(" + getState() + ")";
  }
}
