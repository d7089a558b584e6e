package dev.asyncstate;

import dev.asyncstate.internal.assembly.Assembly;
import dev.asyncstate.internal.assembly.Options;
import dev.asyncstate.internal.attempts.Attempt;
import dev.asyncstate.internal.attempts.Producers;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.SystemScheduler;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RegistryUser;
import dev.asyncstate.internal.paging.Paging;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Durations;
import dev.asyncstate.internal.support.Payloads;
import dev.asyncstate.internal.timing.SignalReload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Configures a {@link Source}.
 *
 * <p>By default a source has no producer and no initial value, starts each run at once, lets the
 * latest run win, uses {@link Scheduler#system()} and logs uncaught errors.
 *
 * <p>A bad argument throws at the call that gives it. A builder is for one thread at a time. It can
 * build any number of sources, which then share their options.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public final class SourceBuilder<A extends @Nullable Object, T extends @Nullable Object> {
  private static final String NEVER_SHOW = "neverShowPending";

  final Options<A, T> draft = new Options<>();
  private @Nullable Options<A, T> frozen;
  private @Nullable String producerKind;
  private @Nullable String pendingOption;
  private boolean ownsOnSlow;
  private boolean ownsReconnect;
  private boolean singleValued;

  SourceBuilder() {}

  /** Sets a producer that returns the value on the caller's thread. */
  public SourceBuilder<A, T> sync(Producer<A, T, ? extends T> producer) {
    return producer("sync", Producers.<A, T>sync(Check.notNull(producer, "sync producer")));
  }

  /** Sets a producer that returns a stage. An abort calls {@code cancel(true)} on that stage. */
  public SourceBuilder<A, T> async(
      Producer<A, T, ? extends CompletionStage<? extends T>> producer) {
    return producer("async", Producers.<A, T>async(Check.notNull(producer, "async producer")));
  }

  /**
   * Sets a producer that may block. It runs on a shared pool of daemon threads that grows on
   * demand, and an abort interrupts it.
   */
  public SourceBuilder<A, T> blocking(Producer<A, T, ? extends T> producer) {
    return blocking(SystemScheduler.WORKERS, producer);
  }

  /** Sets a producer that may block. It runs on the executor, and an abort interrupts it. */
  public SourceBuilder<A, T> blocking(Executor executor, Producer<A, T, ? extends T> producer) {
    Check.notNull(executor, "blocking executor");
    Check.notNull(producer, "blocking producer");
    return producer("blocking", Producers.<A, T>blocking(executor, producer));
  }

  /** Sets a producer that emits any number of values. It is started on the caller's thread. */
  public SourceBuilder<A, T> stream(StreamProducer<A, T> producer) {
    return producer("stream", Check.notNull(producer, "stream producer")::start);
  }

  /**
   * Declares that the {@link #stream} producer gives one value and ends, so that {@link #reconnect}
   * is refused. Adapters use it for their own kinds of producer, such as a suspend function.
   */
  public SourceBuilder<A, T> singleValued() {
    edit();
    singleValued = true;
    return this;
  }

  SourceBuilder<A, T> paged(Paging<T, ?> paging, Attempt.Body<A, T> onePage) {
    producer("a page loader", onePage);
    edit().paging = paging;
    return this;
  }

  private SourceBuilder<A, T> producer(String kind, Attempt.Body<A, T> producer) {
    if (producerKind != null) {
      throw new IllegalStateException(
          "A source has one producer: " + kind + " cannot be set after " + producerKind);
    }
    producerKind = kind;
    edit().producer = producer;
    return this;
  }

  /** Sets the data of the Initial state. */
  public SourceBuilder<A, T> initialValue(T value) {
    edit().initialValue = value == null ? Value.<A>none() : Value.<A>initial(value);
    edit().lazyInitialValue = null;
    return this;
  }

  /**
   * Sets the data of the Initial state, computed when it is first read, and anew after a reset. If
   * the supplier throws, that is reported as uncaught and the data is null.
   */
  public SourceBuilder<A, T> lazyInitialValue(Supplier<? extends T> supplier) {
    edit().lazyInitialValue = Check.notNull(supplier, "lazyInitialValue");
    return this;
  }

  /** Sets the arguments that {@link Source#run()} uses in place of null. */
  public SourceBuilder<A, T> defaultArgs(A args) {
    edit().defaultArgs = args;
    return this;
  }

  /** Adds to the payload that the source starts with. See {@link Source#mergePayload}. */
  public SourceBuilder<A, T> payload(Map<String, ? extends @Nullable Object> entries) {
    edit().payload = Payloads.merge(draft.payload, Payloads.copy(entries));
    return this;
  }

  /**
   * Makes {@code run} drop the last value, so that its Pending has null data. A refresh or a poll
   * keeps it, unless it has another key.
   */
  public SourceBuilder<A, T> clearDataOnRun() {
    edit().clearDataOnRun = true;
    return this;
  }

  /** Sets what happens to a call that arrives while a run is under way. */
  public SourceBuilder<A, T> concurrency(Concurrency concurrency) {
    edit().concurrency = Check.notNull(concurrency, "concurrency")::gate;
    edit().latestWins = concurrency == Concurrency.latest();
    return this;
  }

  /**
   * Starts only the last call, once no other has come for this long. While it waits the state is
   * unchanged, and an earlier run may still land. Refreshes and polls do not wait.
   */
  public SourceBuilder<A, T> debounce(Duration quiet) {
    edit().debounce = Check.notNegative(quiet, "debounce");
    return this;
  }

  /** Starts a call at once, and drops those that follow within the window. */
  public SourceBuilder<A, T> throttle(Duration window) {
    edit().throttle = Check.notNegative(window, "throttle");
    edit().throttleTrailing = false;
    return this;
  }

  /**
   * Like {@link #throttle}, but the last call of a window starts at its end, and opens the next.
   */
  public SourceBuilder<A, T> throttleLatest(Duration window) {
    edit().throttle = Check.notNegative(window, "throttleLatest");
    edit().throttleTrailing = true;
    return this;
  }

  /** Starts every call this much later. While 100,000 calls wait, a new one is dropped. */
  public SourceBuilder<A, T> delay(Duration delay) {
    edit().delay = Check.notNegative(delay, "delay");
    return this;
  }

  /** Shows Pending only if a run is still going after this long, or if Pending already shows. */
  public SourceBuilder<A, T> skipPendingFor(Duration wait) {
    Check.notNegative(wait, "skipPendingFor");
    usePendingOption("skipPendingFor");
    edit().skipPending = wait;
    return this;
  }

  /** Goes from one settled state straight to the next. */
  public SourceBuilder<A, T> neverShowPending() {
    usePendingOption(NEVER_SHOW);
    edit().keepPending = Duration.ZERO;
    edit().skipPending = Durations.FOREVER;
    return this;
  }

  /**
   * Once Pending shows, makes results and outcomes wait until it has shown for this long. Aborts
   * and direct writes never wait.
   */
  public SourceBuilder<A, T> keepPendingFor(Duration least) {
    Check.notNegative(least, "keepPendingFor");
    usePendingOption("keepPendingFor");
    edit().keepPending = least;
    return this;
  }

  /** Calls the callback once for each run that has no result this long after its start. */
  public SourceBuilder<A, T> onSlow(Duration threshold, Consumer<? super Run<A, T>> callback) {
    Check.notNegative(threshold, "onSlow threshold");
    edit().onSlow = Check.notNull(callback, "onSlow callback");
    edit().slowAfter = threshold;
    ownsOnSlow = true;
    return this;
  }

  /**
   * Limits each attempt, or a stream's wait for its first value. Past the limit the attempt's abort
   * hooks fire, and it fails with a {@link TimeoutException}.
   */
  public SourceBuilder<A, T> timeout(Duration limit) {
    edit().timeout = Check.notNegative(limit, "timeout");
    return this;
  }

  /**
   * Calls the producer again after a failure. The state stays Pending, and only the last error
   * shows. A stream is retried until its first value; for later, see {@link #reconnect}.
   */
  public SourceBuilder<A, T> retry(RetryPolicy policy) {
    edit().retry = Check.notNull(policy, "retry").backoff();
    return this;
  }

  /**
   * Starts a stream again when it fails after its first value. Its last value shows meanwhile, each
   * new value starts the count of retries anew, and only the last error shows.
   */
  public SourceBuilder<A, T> reconnect(RetryPolicy policy) {
    edit().reconnect = Check.notNull(policy, "reconnect").backoff();
    ownsReconnect = true;
    return this;
  }

  /**
   * Runs when the first subscriber comes: with the latest arguments, or before any run with {@link
   * #defaultArgs}. It does not if a run is under way, or within the grace of {@link
   * #whenUnobserved}.
   */
  public SourceBuilder<A, T> runOnSubscribe() {
    edit().runOnSubscribe = true;
    return this;
  }

  /** Takes the actions once the last subscriber has been gone for the grace period. */
  public SourceBuilder<A, T> whenUnobserved(Duration grace, Unobserved action, Unobserved... more) {
    Check.notNegative(grace, "whenUnobserved grace");
    Set<Unobserved> actions = EnumSet.of(Check.notNull(action, "whenUnobserved action"));
    for (Unobserved other : more) {
      actions.add(Check.notNull(other, "whenUnobserved action"));
    }
    edit().grace = grace;
    edit().whenUnobserved = actions;
    return this;
  }

  /**
   * Refreshes each time the signal turns on, if the source has subscribers, no run under way and no
   * fresh cache entry. Call it once for focus and once for connectivity.
   */
  public SourceBuilder<A, T> reloadOn(Signal signal) {
    return reloadOn(signal, Duration.ZERO);
  }

  /**
   * Like {@link #reloadOn(Signal)}, but leaves a Success alone while its data is younger than this.
   * It spares a source with no cache a request at each flick of the signal.
   */
  public SourceBuilder<A, T> reloadOn(Signal signal, Duration minimumAge) {
    List<SignalReload.Trigger> triggers = new ArrayList<>(draft.reloadOn);
    triggers.add(
        new SignalReload.Trigger(
            Check.notNull(signal, "reloadOn signal"),
            Check.notNegative(minimumAge, "reloadOn minimumAge")));
    edit().reloadOn = triggers;
    return this;
  }

  /**
   * Makes each attempt wait, in Pending, until the signal is on. The timeout does not count that.
   */
  public SourceBuilder<A, T> waitWhileOffline(Signal online) {
    edit().online = Check.notNull(online, "waitWhileOffline signal");
    return this;
  }

  /**
   * Adds an interceptor around each attempt, inside those added before it and inside the timeout.
   */
  public SourceBuilder<A, T> intercept(Interceptor<A, T> interceptor) {
    List<Interceptor<A, T>> interceptors = new ArrayList<>(draft.interceptors);
    interceptors.add(Check.notNull(interceptor, "interceptor"));
    edit().interceptors = interceptors;
    return this;
  }

  /**
   * Turns on the cache: a fresh entry answers a run with no call of the producer and no Pending. A
   * policy made without type arguments fits any source. Its codec, if it has one, must decode to
   * this source's values.
   */
  @SuppressWarnings("unchecked") // Apart from its storage options, a policy only consumes.
  public SourceBuilder<A, T> cache(CachePolicy<? super A, ? super T> policy) {
    edit().cache = ((CachePolicy<A, T>) Check.notNull(policy, "cache")).options;
    return this;
  }

  /**
   * Like {@link #cache}, with a policy that is made here and so needs no type arguments: {@code
   * cacheWith(policy -> policy.storage(disk, codec))}.
   */
  public SourceBuilder<A, T> cacheWith(Consumer<? super CachePolicy.Builder<A, T>> options) {
    CachePolicy.Builder<A, T> policy = CachePolicy.<A, T>builder();
    Check.notNull(options, "cacheWith options").accept(policy);
    return cache(policy.build());
  }

  /**
   * Makes each run show what the truth's query gives, and go on watching it. The producer is called
   * when that is absent or the cache does not hold the key as fresh, and its reply is written to
   * the truth, as are confirmed optimistic writes and {@link Cache#put}. A failed call shows as a
   * Failure until the query's next value. It cannot be combined with a cache's {@code storage} or
   * {@code discardAfter}.
   */
  public SourceBuilder<A, T> sourceOfTruth(SourceOfTruth<A, T> truth) {
    edit().truth = Check.notNull(truth, "sourceOfTruth");
    return this;
  }

  /**
   * Sets how many idle lanes are kept, and for how long: by default 1,000, for five minutes. A lane
   * is idle while it has no subscriber, grace period, run, poller or unconfirmed write.
   */
  public SourceBuilder<A, T> keepIdleLanes(int maximum, Duration idleFor) {
    Check.notNegative(idleFor, "keepIdleLanes duration");
    edit().maxIdleLanes = Check.atLeast(1, maximum, "keepIdleLanes maximum");
    edit().laneIdleFor = idleFor;
    return this;
  }

  /** Sets the clocks and timers. Tests pass a {@code VirtualTime}. */
  public SourceBuilder<A, T> scheduler(Scheduler scheduler) {
    edit().environment =
        new Environment(Check.notNull(scheduler, "scheduler"), draft.environment.onUncaught);
    return this;
  }

  /**
   * Sets the handler for whatever a listener, hook, selector or predicate throws. The default logs
   * a warning to the {@code dev.asyncstate} logger of {@code java.util.logging}.
   */
  public SourceBuilder<A, T> onUncaught(Consumer<? super Throwable> handler) {
    edit().environment =
        new Environment(draft.environment.scheduler, Check.notNull(handler, "onUncaught"));
    return this;
  }

  /**
   * Adds an action that sees each source and fork made from these options, as it is made. Adapters
   * use it to tie a source to a lifetime.
   */
  public SourceBuilder<A, T> onBuild(Consumer<? super Source<A, T>> action) {
    edit().onBuild = draft.onBuild.andThen(Check.notNull(action, "onBuild"));
    return this;
  }

  /** Makes a source. It holds no thread and no timer until it has work to do. */
  public Source<A, T> build() {
    if (frozen == null) {
      refuseMeaningless();
      frozen = draft.freeze();
    }
    return Assembly.source(frozen);
  }

  /** Applies a registry's defaults, which a source's own options replace without conflict. */
  void inherit(Consumer<SourceBuilder<?, ?>> defaults) {
    defaults.accept(this);
    pendingOption = null;
    ownsOnSlow = false;
    ownsReconnect = false;
  }

  static Environment environmentOf(Consumer<SourceBuilder<?, ?>> defaults) {
    SourceBuilder<Object, Object> probe = new SourceBuilder<>();
    defaults.accept(probe);
    return probe.draft.environment;
  }

  Source<A, T> buildFor(
      Function<Machine<A, T>, Extension<A, T>> reporter, RegistryUser user, boolean useStorage) {
    edit().registryUser = user;
    edit().reporter = reporter;
    edit().useStorage = useStorage;
    return build();
  }

  /** Checks the combinations that a later call on the builder could still have made right. */
  private void refuseMeaningless() {
    if (draft.runOnSubscribe && draft.producer == null) {
      throw new IllegalStateException(
          "runOnSubscribe needs a producer: sync, async, blocking or stream");
    }
    if (draft.truth != null) {
      refuseBesideTruth();
    }
    if (ownsReconnect && (singleValued || !"stream".equals(producerKind))) {
      throw new IllegalStateException(
          "reconnect needs a stream producer: for any other, use retry");
    }
    if (ownsOnSlow
        && draft.timeout != null
        && draft.retry == null
        && draft.online == null
        && draft.slowAfter.compareTo(draft.timeout) > 0) {
      throw new IllegalStateException(
          "onSlow("
              + draft.slowAfter
              + ") can never fire, because timeout("
              + draft.timeout
              + ") ends the run first");
    }
  }

  private void refuseBesideTruth() {
    if (draft.paging != null) {
      throw new IllegalStateException(
          "sourceOfTruth cannot be combined with paging, because a query gives no cursors: use a"
              + " cache with storage");
    }
    if (draft.producer == null) {
      throw new IllegalStateException(
          "sourceOfTruth needs a producer: sync, async, blocking or stream");
    }
    if (draft.cache != null && draft.cache.storage != null) {
      throw new IllegalStateException(
          "sourceOfTruth cannot be combined with storage, because each would keep its own value");
    }
    if (draft.cache != null && draft.cache.discardAfterNanos != Long.MAX_VALUE) {
      throw new IllegalStateException(
          "sourceOfTruth cannot be combined with discardAfter: leave old rows out of the query");
    }
  }

  private void usePendingOption(String option) {
    if (pendingOption != null && pendingOption.equals(NEVER_SHOW) != option.equals(NEVER_SHOW)) {
      throw new IllegalStateException(
          option + " cannot be combined with " + pendingOption + ", because Pending never shows");
    }
    pendingOption = option;
  }

  private Options<A, T> edit() {
    frozen = null;
    return draft;
  }
}
