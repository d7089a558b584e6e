package dev.asyncstate;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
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
  private final Options<A, T> draft = new Options<>();
  private @Nullable Options<A, T> frozen;
  private @Nullable String producerKind;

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
    return producer("stream", Check.notNull(producer, "stream producer"));
  }

  private SourceBuilder<A, T> producer(String kind, StreamProducer<A, T> producer) {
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
    edit().initialValue = value;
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
   * Makes {@code run} drop the last value, so that its Pending has null data. A refresh keeps it.
   */
  public SourceBuilder<A, T> clearDataOnRun() {
    edit().clearDataOnRun = true;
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
   * Adds an action that sees each source made from these options, as it is made. Adapters use it to
   * tie a source to a lifetime.
   */
  public SourceBuilder<A, T> onBuild(Consumer<? super Source<A, T>> action) {
    edit().onBuild = draft.onBuild.andThen(Check.notNull(action, "onBuild"));
    return this;
  }

  /** Makes a source. It holds no thread and no timer until it has work to do. */
  public Source<A, T> build() {
    if (frozen == null) {
      frozen = draft.freeze();
    }
    return frozen.newSource();
  }

  private Options<A, T> edit() {
    frozen = null;
    return draft;
  }
}
