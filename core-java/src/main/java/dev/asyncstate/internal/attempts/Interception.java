package dev.asyncstate.internal.attempts;

import dev.asyncstate.AbortReason;
import dev.asyncstate.Interceptor;
import dev.asyncstate.RunContext;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Errors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The stage of one {@link Interceptor}: it runs like an async producer that can call further in.
 */
public final class Interception<A extends @Nullable Object, T extends @Nullable Object>
    extends ForwardingCall<A, T> {
  private static final int MAX_EARLY_REPORTS = 10_000;

  private final Stage<A, T> next;

  // Guarded by the call's lock.
  private final List<Leg> legs = new ArrayList<>(1);
  private @Nullable AbortReason over;

  private Interception(Call<A, T> outer, Stage<A, T> next) {
    super(outer);
    this.next = next;
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Interceptor<A, T> interceptor, Stage<A, T> next) {
    return call -> {
      Interception<A, T> interception = new Interception<>(call, next);
      Attempt.Body<A, T> producer =
          context ->
              Producers.<A, T>forward(
                  Check.notNull(
                      interceptor.intercept(interception.new Onward(context)),
                      "The CompletionStage of an interceptor"),
                  context);
      interception.inner = Attempt.stage(producer).start(interception);
      return interception;
    };
  }

  /** The interceptor has answered. If it got its answer from a stream, that stream goes on. */
  @Override
  public void onValue(Value<A> value, boolean last) {
    Leg stream = null;
    for (Leg leg : legs) {
      stream = leg.streaming ? leg : stream;
    }
    legs.remove(stream);
    super.onValue(value, stream == null);
    if (stream != null) {
      inner = stream;
      stream.connect();
    }
  }

  @Override
  public void cancel(AbortReason reason) {
    endLegs(reason);
    super.cancel(reason);
  }

  @Override
  public void onAnswered() {
    endLegs(AbortReason.SUPERSEDED);
  }

  private void endLegs(AbortReason reason) {
    if (over == null) {
      over = reason;
      legs.forEach(leg -> leg.cancel(reason));
    }
  }

  private final class Onward implements Interceptor.Chain<A, T> {
    private final RunContext<A, T> context;

    Onward(RunContext<A, T> context) {
      this.context = context;
    }

    @Override
    public RunContext<A, T> getContext() {
      return context;
    }

    @Override
    public CompletableFuture<T> proceed() {
      return proceed(context.getArgs());
    }

    @Override
    public CompletableFuture<T> proceed(A args) {
      Leg leg = new Leg(args);
      monitor()
          .transact(
              () -> {
                if (over != null) {
                  leg.cancel(over);
                  return;
                }
                legs.add(leg);
                leg.inner = next.start(leg);
              });
      var unused = leg.result.whenComplete((value, error) -> leg.abortIfUnwanted());
      return leg.result;
    }
  }

  /** One call of {@code proceed}. */
  private final class Leg extends ForwardingCall<A, T> {
    final CompletableFuture<T> result = new CompletableFuture<>();
    private final A args;
    boolean streaming;
    private boolean connected;
    private boolean answered;

    /** What a stream reported after its first value, while the interceptor had yet to answer. */
    private final ArrayDeque<Runnable> early = new ArrayDeque<>(0);

    Leg(A args) {
      super(Interception.this.outer);
      this.args = args;
    }

    @Override
    public A getArgs() {
      return args;
    }

    void abortIfUnwanted() {
      if (result.isCancelled()) {
        monitor()
            .transact(
                () -> {
                  legs.remove(this);
                  cancel(AbortReason.REQUESTED);
                });
      }
    }

    void connect() {
      connected = true;
      while (!early.isEmpty()) {
        early.remove().run();
      }
    }

    private void pass(Runnable report) {
      if (connected) {
        report.run();
        return;
      }
      if (early.size() == MAX_EARLY_REPORTS) {
        early.remove();
      }
      early.add(report);
    }

    private void answer(Runnable completion) {
      if (!answered) {
        answered = true;
        monitor().later(completion);
      }
    }

    @Override
    public void onValue(Value<A> value, boolean last) {
      if (streaming) {
        pass(() -> outer.onValue(value, last));
      } else {
        streaming = !last;
        answer(() -> result.complete(value.<T>get()));
      }
    }

    @Override
    public void onComplete() {
      pass(outer::onComplete);
    }

    @Override
    public void onError(Throwable error) {
      if (streaming) {
        pass(() -> outer.onError(error));
      } else {
        answer(() -> result.completeExceptionally(Errors.disarm(error)));
      }
    }

    @Override
    public void onDecline() {
      Interception.this.cancel(AbortReason.REQUESTED);
      outer.onDecline();
    }

    @Override
    public void cancel(AbortReason reason) {
      super.cancel(reason);
      answer(() -> result.completeExceptionally(Bridge.get().abortedException(reason, null)));
    }
  }
}
