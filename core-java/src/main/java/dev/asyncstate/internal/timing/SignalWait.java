package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.Signal;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import org.jspecify.annotations.Nullable;

/** The stage that holds a call back until a signal is on. */
public final class SignalWait<A extends @Nullable Object, T extends @Nullable Object>
    implements Work {
  private final Call<A, T> call;
  private final Stage<A, T> next;

  // Guarded by the call's lock.
  private boolean waiting = true;
  private @Nullable Subscription subscription;
  private @Nullable Work inner;

  private SignalWait(Call<A, T> call, Stage<A, T> next) {
    this.call = call;
    this.next = next;
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Stage<A, T> stage(
      Signal signal, Stage<A, T> next) {
    return call -> start(signal, next, call);
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Work start(
      Signal signal, Stage<A, T> next, Call<A, T> call) {
    if (signal.getState()) {
      return next.start(call);
    }
    SignalWait<A, T> wait = new SignalWait<>(call, next);
    call.monitor().later(() -> wait.listen(signal));
    return wait;
  }

  private void listen(Signal signal) {
    Subscription listening = signal.subscribe(on -> call.monitor().transact(() -> proceedIf(on)));
    call.monitor()
        .transact(
            () -> {
              subscription = listening;
              if (!waiting) {
                stopWaiting();
              }
            });
  }

  private void proceedIf(boolean on) {
    if (on && waiting) {
      stopWaiting();
      inner = next.start(call);
    }
  }

  private void stopWaiting() {
    waiting = false;
    if (subscription != null) {
      call.monitor().later(subscription::close);
      subscription = null;
    }
  }

  @Override
  public void cancel(AbortReason reason) {
    stopWaiting();
    if (inner != null) {
      inner.cancel(reason);
    }
  }
}
