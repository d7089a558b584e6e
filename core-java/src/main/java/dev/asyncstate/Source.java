package dev.asyncstate;

import dev.asyncstate.internal.assembly.Assembly;
import dev.asyncstate.internal.assembly.Options;
import dev.asyncstate.internal.attempts.Attempt;
import dev.asyncstate.internal.attempts.Producers;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.ExecutorSubscriber;
import dev.asyncstate.internal.delivery.Subscriber;
import dev.asyncstate.internal.keyed.BoundSources;
import dev.asyncstate.internal.keyed.Family;
import dev.asyncstate.internal.keyed.Invalidation;
import dev.asyncstate.internal.keyed.Lanes;
import dev.asyncstate.internal.keyed.Loads;
import dev.asyncstate.internal.keyed.PayloadChange;
import dev.asyncstate.internal.keyed.QuickHit;
import dev.asyncstate.internal.keyed.Viewer;
import dev.asyncstate.internal.machine.CloseHook;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.OutcomeQueue;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Payloads;
import dev.asyncstate.internal.timing.Holders;
import dev.asyncstate.internal.writes.OptimisticWrites;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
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

  /**
   * Starts a source whose {@linkplain SourceBuilder#async async producer} is this function of the
   * arguments. A method reference gives both types: {@code Source.from(api::search).build()}.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object> SourceBuilder<A, T> from(
      Function<A, ? extends CompletionStage<T>> fetch) {
    Check.notNull(fetch, "fetch function");
    return Source.<A, T>builder().async(context -> fetch.apply(context.getArgs()));
  }

  /** Like {@link #from(Function)}, for a source that takes no arguments. */
  public static <T extends @Nullable Object> SourceBuilder<@Nullable Void, T> from(
      Supplier<? extends CompletionStage<T>> fetch) {
    Check.notNull(fetch, "fetch function");
    return Source.<@Nullable Void, T>builder().async(context -> fetch.get());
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

  /** Also fails, with an {@link AbortedException}, if the source is closed first. */
  @Override
  public CompletableFuture<AsyncState<A, T>> waitUntil(
      Predicate<? super AsyncState<A, T>> condition) {
    CompletableFuture<AsyncState<A, T>> reached = LiveState.super.waitUntil(condition);
    Subscription closing =
        onClose(
            () -> reached.completeExceptionally(new AbortedException(AbortReason.CLOSED, null)));
    var unused = reached.whenComplete((state, error) -> closing.close());
    return reached;
  }

  /**
   * Hands each Success or Failure that a run ends in to the handler once, on the executor: for a
   * toast, or to navigate. That includes a stream's Failure after its first value. Unlike a
   * subscriber, a handler may come and go with its screen, and misses nothing and sees nothing
   * twice.
   *
   * <p>The first call with a name starts a queue, with the latest run's outcome if it has one. The
   * queue feeds the newest open handler of that name. It keeps up to 1,000 outcomes; past that the
   * oldest go, which is reported as uncaught. A reset or a switch of user empties it.
   */
  public Subscription handleOutcomes(
      String name, Executor executor, Consumer<? super AsyncState<A, T>> handler) {
    return OutcomeQueue.handle(
        machine,
        Check.notNull(name, "name"),
        Check.notNull(executor, "executor"),
        Check.notNull(handler, "handler"));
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
    return submit(new RunState<>(machine, RunKind.RUN, accepted(args)));
  }

  /**
   * Returns the source for these arguments, which shares this one's producer, options, payload and
   * cache. Equal arguments give the same source. It has a cached value at once, and loads for a
   * first subscriber unless that value is fresh. Its {@link #run()}, {@link #refresh()} and {@link
   * #poll(Duration)} use the arguments, and any others are refused.
   *
   * <p>It follows the payload: when that changes, it shows the new key. After {@link #clear()} it
   * loads again for the next subscriber or invalidation. Keep it for as long as you like, or ask
   * for it each time: one that is neither held nor used is let go. One for a {@linkplain
   * Mutation.Builder#redirects temporary key} goes on to the real key.
   *
   * @throws IllegalStateException if the source has no producer
   */
  public Source<A, T> of(A args) {
    machine.options.requireProducer();
    return BoundSources.get(machine.root, Assembly.children(machine.root), args);
  }

  /**
   * Runs with these arguments, and owns all work for them until the result is closed: a screen's
   * retries, refreshes, reloads, pollers and streams then end, whoever started them, and no signal
   * or invalidation starts them again.
   *
   * <p>Holders of equal arguments share the run under way, and the work ends with the last of them.
   * The run is never lost to a throttle or a concurrency policy. To change keys with no Aborted in
   * between, hold the new one before closing the old. If the newest holder leaves, the arguments of
   * the one before it run again.
   */
  public KeyHold hold(A args) {
    machine.options.requireProducer();
    return Holders.hold(machine, accepted(args));
  }

  private A accepted(A args) {
    if (machine.options.bound && !Objects.equals(args, machine.options.defaultArgs)) {
      if (BoundSources.isOf(machine, args)) {
        return machine.options.defaultArgs();
      }
      throw new IllegalArgumentException(
          "This source is bound to "
              + machine.options.defaultArgs
              + ", and cannot run with "
              + args
              + ": call of with those");
    }
    return args;
  }

  /**
   * Like {@link #run(Object)}, for a caller who handles a failure: a registry's handler is not
   * told.
   */
  public Run<A, T> runQuietly(A args) {
    RunState<A, T> run = new RunState<>(machine, RunKind.RUN, accepted(args));
    run.quiet = true;
    return submit(run);
  }

  /** Like {@link #runQuietly(Object)}, for a source that takes no arguments. */
  public Run<A, T> runQuietly() {
    return runQuietly(machine.options.defaultArgs());
  }

  private Run<A, T> submit(RunState<A, T> run) {
    machine.options.requireProducer();
    if (!QuickHit.answer(run)) {
      machine.monitor.transact(machine, run, Machine::admit);
    }
    return run;
  }

  /** Runs a source that takes no arguments: with null, or {@link SourceBuilder#defaultArgs}. */
  public Run<A, T> run() {
    return run(machine.options.defaultArgs());
  }

  /**
   * Runs again with the latest arguments, past debounce and cache, keeping the data; a stream is
   * restarted. Before any run, and after a reset, nothing happens and the returned run is Aborted
   * as dropped.
   */
  public Run<A, T> refresh() {
    return machine.monitor.compute(
        () -> {
          RunState<A, T> run = machine.repeat(RunKind.REFRESH);
          return run != null
              ? run
              : machine.refused(
                  machine.options.defaultArgs(), "there is nothing to refresh, so call run first");
        });
  }

  /** Like {@link #refresh()}, with these arguments. It does not wait for a restore. */
  public Run<A, T> refresh(A args) {
    return submit(new RunState<>(machine, RunKind.REFRESH, accepted(args)));
  }

  /**
   * Gets the value for these arguments with as few calls as possible: from a fresh entry, else from
   * the call under way for that key in any lane, else from a new one. That call is aborted only
   * when all who wait for it have left.
   *
   * <p>A load shows in the state like a run, but starts at once whatever the timing and concurrency
   * options, and a later run does not abort it. With no cache, loads share calls only with loads.
   */
  public Run<A, T> load(A args) {
    return Loads.load(machine, accepted(args), Options.of(machine).latestWins);
  }

  /** Like {@link #load(Object)}, for a source that takes no arguments. */
  public Run<A, T> load() {
    return load(machine.options.defaultArgs());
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
    return new PollerBuilder<>(machine, accepted(args));
  }

  /** Like {@link #poller(Object)}, for a source that takes no arguments. */
  public PollerBuilder<A, T> poller() {
    return poller(machine.options.defaultArgs());
  }

  /** Ends every run, started or waiting, and shows the value as a Success. */
  public void set(T value) {
    machine.monitor.<Machine<A, T>, T>transact(machine, value, Machine::set);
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
          RunState<A, T> run = new RunState<>(machine, RunKind.SET, machine.stateArgs());
          machine.makeWay();
          if (machine.enlist(run)) {
            machine.start(run, pipeline);
          }
          return run;
        });
  }

  /**
   * Sets a function of the confirmed data, atomically: if the state changes meanwhile, the function
   * is called again. What it throws reaches the caller, and changes nothing. The result has the key
   * of that data, even if another key was loading.
   */
  public void update(Function<@Nullable T, ? extends T> next) {
    Check.notNull(next, "update function");
    boolean done = false;
    while (!done) {
      AsyncState<A, T> seen = getState();
      Value<A> basis = machine.monitor.compute(machine::confirmed);
      T value = next.apply(basis.<T>get());
      done =
          machine.monitor.compute(
              () -> {
                boolean unchanged = getState() == seen && machine.confirmed() == basis;
                if (unchanged) {
                  machine.setFrom(basis, value);
                }
                return unchanged;
              });
    }
  }

  /**
   * Shows a change at once, as a layer over the confirmed data, and then calls the commit. If that
   * fails, this layer alone is removed. If it succeeds, the change becomes part of the data and of
   * its cache entry, and the given sources are invalidated. If it is cancelled or times out, the
   * server may have applied it all the same, so the layer is removed and its key is invalidated
   * too.
   *
   * <p>The change belongs to the key of the data that shows. With a cache it shows wherever that
   * key does.
   *
   * <p>The change is applied again to whatever a reload brings meanwhile, which may already include
   * it. So it must be pure, and harmless when repeated: "add if absent", not "append".
   *
   * @return the commit's result. It fails with an {@link AbortedException}, and nothing is sent, if
   *     the source is closed or 1,000 writes are unconfirmed.
   */
  public <R extends @Nullable Object> CompletableFuture<R> updateOptimistically(
      Function<@Nullable T, ? extends T> change,
      Callable<? extends CompletionStage<? extends R>> commit,
      Source<?, ?>... invalidateOnSuccess) {
    List<Source<?, ?>> outdated = Arrays.asList(invalidateOnSuccess.clone());
    outdated.forEach(source -> Check.notNull(source, "invalidateOnSuccess"));
    return OptimisticWrites.<A, T, R>write(
        machine, Check.notNull(change, "change"), Check.notNull(commit, "commit"), outdated);
  }

  /**
   * Returns a view of one part of the data. The setter returns a copy of the whole with the part
   * replaced.
   */
  public <P extends @Nullable Object> SourceView<P> view(
      Function<? super T, ? extends P> getter,
      BiFunction<? super T, ? super P, ? extends T> setter) {
    return SourceView.<T, P>of(
        this.<@Nullable T>select(AsyncState::getData, (one, other) -> one == other),
        this::update,
        getter,
        setter);
  }

  /**
   * Returns this source's states, with data from another source while its key has none: a list's
   * row for a detail screen, say. The placeholder follows the other source, unconfirmed writes
   * included. It is {@linkplain AsyncState#isPlaceholderData() marked}, is in no Success, and is
   * never cached or stored, so the key loads as it would without it.
   *
   * <p>The other's data is used only if this source has every entry of its payload, so it is never
   * another user's.
   *
   * @param from a source or a pager, which is observed while this key has no data
   * @param find takes this key's arguments and the other's data, and gives null if it finds nothing
   */
  public <V> PlaceholderView<A, T> withPlaceholder(
      LiveState<? extends AsyncState<?, V>> from,
      BiFunction<? super A, ? super V, ? extends @Nullable T> find) {
    Check.notNull(from, "placeholder source");
    Check.notNull(find, "placeholder finder");
    return new PlaceholderView<>(this, Placeholders.<A, T, V>view(this, from, find));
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

  /**
   * Makes every cache entry stale, bars calls under way from being cached as fresh, and refreshes
   * this source and its lanes where they have subscribers. On a lane it acts on that lane's latest
   * arguments alone.
   */
  public void invalidate() {
    Invalidation.all(machine);
  }

  /** Like {@link #invalidate()}, for one key and the sources that last ran it. */
  public void invalidate(A args) {
    Invalidation.one(machine, args);
  }

  /**
   * Forgets everything, as at a log-out: empties the cache, erases its storage, and resets every
   * source and lane that shares it, closing their pollers. Nothing that began earlier brings data
   * back. {@link Cache#flush()} tells when the storage has been erased.
   */
  public void clear() {
    machine.monitor.transact(() -> Family.clear(machine));
  }

  /**
   * Returns direct access to the cache.
   *
   * @throws IllegalStateException if the source has none
   */
  public Cache<A, T> cache() {
    Viewer<A, T> viewer = Viewer.find(machine);
    if (viewer == null || !Options.of(machine).hasCache()) {
      throw new IllegalStateException("This source has no cache: give its builder a CachePolicy");
    }
    return new Cache<>(machine, viewer.records);
  }

  /**
   * Returns the child with this key, made on first use. It has its own state and runs, shares this
   * source's producer, options, payload and cache, and is closed with it. An idle lane is in time
   * reset and forgotten; one that you still hold keeps working.
   *
   * @see SourceBuilder#keepIdleLanes
   */
  public Source<A, T> lane(Object key) {
    return Lanes.get(machine, Assembly.children(machine), Check.notNull(key, "lane key"));
  }

  /** Returns a copy of the current lanes, by key. */
  public Map<Object, Source<A, T>> getLanes() {
    return Lanes.list(machine);
  }

  /** Closes and forgets the lane, and returns whether there was one. */
  public boolean removeLane(Object key) {
    return Lanes.remove(machine, Check.notNull(key, "lane key"));
  }

  /**
   * Returns an independent source with the same options. Close it when done. In a registry it
   * follows {@link Registry#switchUser}, as its original does.
   *
   * @throws IllegalArgumentException over a source of truth, without {@link ForkOption#SHARE_CACHE}
   */
  public Source<A, T> fork(ForkOption... options) {
    List<ForkOption> taken = Arrays.asList(options);
    taken.forEach(option -> Check.notNull(option, "fork option"));
    return Assembly.fork(machine, taken);
  }

  /** Returns the immutable map that the next run will find in {@link RunContext#getPayload()}. */
  public Map<String, Object> getPayload() {
    return machine.payload();
  }

  /**
   * Adds the entries to the payload of runs that start from now on. A null value removes its key.
   */
  public void mergePayload(Map<String, ? extends @Nullable Object> entries) {
    Map<String, @Nullable Object> changes = Payloads.copy(entries);
    Machine<A, T> root = machine.root;
    root.monitor.transact(() -> PayloadChange.set(root, Payloads.merge(root.payload(), changes)));
    BoundSources.followPayload(root);
  }

  /** Returns how many subscribers the source has. */
  public int getSubscriberCount() {
    return machine.monitor.compute(machine::subscriberCount);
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
   * later writes are ignored. With storage or a source of truth, it blocks until pending changes
   * are written, for up to ten seconds.
   */
  @Override
  public void close() {
    machine.monitor.transact(machine::close);
    Viewer<A, T> viewer = Viewer.find(machine);
    if (viewer != null && machine.root == machine) {
      viewer.records.awaitFlush();
    }
  }

  /**
   * Like {@link #close()}, but never blocks. The future is that of a last {@link Cache#flush()}.
   */
  public CompletableFuture<@Nullable Void> closeAsync() {
    machine.monitor.transact(machine::close);
    Viewer<A, T> viewer = Viewer.find(machine);
    return viewer == null ? Cache.done() : viewer.records.flush();
  }

  /** Returns whether it has a storage or a source of truth, which a close must wait for. */
  boolean writesBehind() {
    Viewer<A, T> viewer = Viewer.find(machine);
    return viewer != null && (viewer.records.backing != null || viewer.records.truth != null);
  }

  @Override
  public String toString() {
    return "Source(" + getState() + ")";
  }
}
