package dev.asyncstate.internal.attempts;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.StreamContext;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Errors;
import dev.asyncstate.internal.support.Futures;
import dev.asyncstate.internal.support.Payloads;
import dev.asyncstate.internal.support.Wrappers;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call of a producer, and the context that it sees. It ends once: by itself, or cut short. That
 * is decided under the same lock as the run's outcome, so hooks and outcome agree.
 */
public final class Attempt<A extends @Nullable Object, T extends @Nullable Object>
    implements StreamContext<A, T>, Work, Runnable {
  private final Call<A, T> call;
  private final Body<A, T> producer;
  private final Monitor monitor;

  // Written under the lock.
  private volatile @Nullable AbortReason abortReason;

  /** What an async producer returned. Benign race with an abort: both may cancel it. */
  private volatile @Nullable CompletionStage<?> ownStage;

  // Guarded by the lock.
  private boolean over;

  private @Nullable Value<A> lastValue;
  private @Nullable Hooks abortHooks;
  private @Nullable Hooks finishHooks;

  private Attempt(Call<A, T> call, Body<A, T> producer) {
    this.call = call;
    this.producer = producer;
    this.monitor = call.monitor();
  }

  /** Returns the innermost stage of a pipeline. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Body<A, T> producer) {
    return call -> {
      Attempt<A, T> attempt = new Attempt<>(call, producer);
      attempt.monitor.later(attempt);
      return attempt;
    };
  }

  @Override
  public void run() {
    if (isAborted()) {
      return;
    }
    try {
      producer.start(this);
    } catch (Throwable error) {
      fail(error);
      if (error instanceof InterruptedException) {
        // The thread is the caller's, and so was the interrupt that the producer consumed.
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void cancel(AbortReason reason) {
    if (!over) {
      abortReason = reason;
      fire(abortHooks);
      CompletionStage<?> stage = ownStage;
      if (stage != null) {
        monitor.later(() -> Futures.cancel(stage));
      }
      finish();
    }
  }

  /** Has the stage cancelled if this attempt is aborted, without the cost of a hook. */
  public void own(CompletionStage<?> stage) {
    ownStage = stage;
    if (isAborted()) {
      Futures.cancel(stage);
    }
  }

  public @Nullable Object producerNote() {
    return call.origin().producerNote;
  }

  public @Nullable Object keeperNote() {
    return call.origin().keeperNote;
  }

  /** Ends the attempt, and returns false if it was over already. */
  private boolean finish() {
    if (over) {
      return false;
    }
    over = true;
    fire(finishHooks);
    abortHooks = null;
    finishHooks = null;
    return true;
  }

  private void fire(@Nullable Hooks hooks) {
    if (hooks != null) {
      monitor.later(hooks);
    }
  }

  @Override
  public void onAbort(AutoCloseable hook) {
    Check.notNull(hook, "onAbort hook");
    monitor.transact(
        () -> {
          if (!over) {
            abortHooks = Hooks.add(abortHooks, hook, monitor.environment);
          } else if (isAborted()) {
            fire(Hooks.add(null, hook, monitor.environment));
          }
        });
  }

  @Override
  public void onFinish(AutoCloseable hook) {
    Check.notNull(hook, "onFinish hook");
    monitor.<Attempt<A, T>, AutoCloseable>transact(this, hook, Attempt::addFinishHook);
  }

  private void addFinishHook(AutoCloseable hook) {
    if (!over) {
      finishHooks = Hooks.add(finishHooks, hook, monitor.environment);
    } else {
      fire(Hooks.add(null, hook, monitor.environment));
    }
  }

  @Override
  public void emit(T value) {
    monitor.transact(() -> emitLocked(value));
  }

  private void emitLocked(T value) {
    if (!over) {
      Value<A> emitted = keyed(value);
      lastValue = emitted;
      call.onValue(emitted, false);
    }
  }

  /** An interceptor may have changed the arguments, but the value is that of the run's key. */
  private Value<A> keyed(T value) {
    RunState<A, T> run = call.origin();
    return new Value<>(value, run.getArgs(), run.payload, monitor.millis());
  }

  /** Returns what an update builds on, or null if the attempt is over. */
  private @Nullable Value<A> basis() {
    if (over) {
      return null;
    }
    Value<A> basis = call.basis(lastValue);
    lastValue = lastValue == null ? null : basis;
    return basis;
  }

  @Override
  public void update(Function<@Nullable T, ? extends T> next) {
    Check.notNull(next, "update function");
    RunState<A, T> run = call.origin();
    boolean done = false;
    while (!done) {
      Value<A> basis = monitor.<@Nullable Value<A>>compute(this::basis);
      if (basis == null) {
        return;
      }
      Value<A> own =
          basis.isOfOtherKey(run.getArgs(), run.payload)
              ? run.machine.options.initialData()
              : basis;
      T value = next.apply(own.<T>get());
      done =
          monitor.compute(
              () -> {
                boolean unchanged = basis() == basis;
                if (unchanged) {
                  emitLocked(value);
                }
                return unchanged;
              });
    }
  }

  @Override
  public void complete(T value) {
    monitor.<Attempt<A, T>, T>transact(this, value, Attempt::completeLocked);
  }

  private void completeLocked(T value) {
    if (finish()) {
      call.onValue(keyed(value), true);
    }
  }

  @Override
  public void complete() {
    monitor.transact(
        () -> {
          if (!finish()) {
            return;
          }
          if (lastValue != null) {
            call.onComplete();
          } else {
            call.onError(new NoSuchElementException("The stream completed without a value"));
          }
        });
  }

  @Override
  public void fail(Throwable error) {
    Check.notNull(error, "error");
    if (isAborted()) {
      return; // Usually the echo of our own cancellation.
    }
    Throwable cause = Errors.unwrap(error);
    monitor.transact(
        () -> {
          if (finish()) {
            reportIfFatal(cause);
            call.onError(cause);
          }
        });
  }

  /** Each interceptor passes the same error on, and it is reported once. */
  private void reportIfFatal(Throwable error) {
    RunState<A, T> run = call.origin();
    if (error instanceof VirtualMachineError && run.lastError != error) {
      run.lastError = error;
      monitor.later(() -> monitor.environment.report(error));
    }
  }

  @Override
  public void showError(Throwable error) {
    Throwable cause = Errors.unwrap(Check.notNull(error, "error"));
    monitor.transact(
        () -> {
          if (!over) {
            call.onShownError(cause);
          }
        });
  }

  @Override
  public void abort() {
    monitor.transact(
        () -> {
          if (!over) {
            cancel(AbortReason.REQUESTED);
            call.onDecline();
          }
        });
  }

  @Override
  public void reportProgress(double fraction) {
    Check.fraction(fraction, "progress");
    monitor.transact(
        () -> {
          if (!over) {
            call.onProgress(call.attempt(), fraction, null);
          }
        });
  }

  @Override
  public <B extends @Nullable Object, R extends @Nullable Object> Run<B, R> runChild(
      Source<B, R> child, B args) {
    return ChildRuns.start(this, child, args, () -> child.run(args));
  }

  @Override
  public A getArgs() {
    return call.getArgs();
  }

  @Override
  public String getRunUser() {
    return Payloads.requireUser(call.user());
  }

  @Override
  public Map<String, Object> getPayload() {
    return call.origin().payload();
  }

  @Override
  public AsyncState.@Nullable Success<A, T> getLastSuccess() {
    return call.origin().lastSuccess;
  }

  @Override
  public boolean isInOutbox() {
    return keeperNote() instanceof RunState.Stored write && write.isInOutbox();
  }

  @Override
  public String getIdempotencyKey() {
    RunState<A, T> run = call.origin();
    String spare = UUID.randomUUID().toString();
    return monitor.compute(
        () -> {
          run.idempotencyKey = run.idempotencyKey == null ? spare : run.idempotencyKey;
          return run.idempotencyKey;
        });
  }

  @Override
  public int getAttempt() {
    return call.attempt();
  }

  @Override
  public boolean isAborted() {
    return abortReason != null;
  }

  @Override
  public @Nullable AbortReason getAbortReason() {
    Wrappers.reveal(this);
    return abortReason;
  }

  /** Returns the attempt that a user's context wraps, or null if it is a fake. */
  public static @Nullable Attempt<?, ?> behind(RunContext<?, ?> wrapper) {
    return Wrappers.behind(Attempt.class, wrapper::getAbortReason);
  }

  /** A producer of any kind. */
  public interface Body<A extends @Nullable Object, T extends @Nullable Object> {
    void start(Attempt<A, T> attempt) throws Exception;
  }
}
