package dev.asyncstate.android;

import androidx.lifecycle.Lifecycle;
import androidx.lifecycle.LifecycleEventObserver;
import androidx.lifecycle.LifecycleOwner;
import dev.asyncstate.Subscription;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds a subscription while a lifecycle is in a state or above it. Lives on the main thread. */
final class Gate implements LifecycleEventObserver, Subscription {
  private final Lifecycle lifecycle;
  private final Lifecycle.State least;
  private final Supplier<? extends Subscription> subscribe;
  private @Nullable Subscription held;
  private volatile boolean closed;

  private Gate(
      Lifecycle lifecycle, Lifecycle.State least, Supplier<? extends Subscription> subscribe) {
    this.lifecycle = lifecycle;
    this.least = least;
    this.subscribe = subscribe;
  }

  static Subscription open(
      LifecycleOwner owner, Lifecycle.State least, Supplier<? extends Subscription> subscribe) {
    Lifecycle lifecycle = Objects.requireNonNull(owner, "owner must not be null").getLifecycle();
    Gate gate = new Gate(lifecycle, least, subscribe);
    if (lifecycle.getCurrentState() != Lifecycle.State.DESTROYED) {
      lifecycle.addObserver(gate);
    }
    return gate;
  }

  @Override
  public void onStateChanged(LifecycleOwner owner, Lifecycle.Event event) {
    if (closed || event == Lifecycle.Event.ON_DESTROY) {
      close();
    } else if (!event.getTargetState().isAtLeast(least)) {
      release();
    } else if (held == null) {
      held = subscribe.get();
      // A listener that was called at once may have closed the gate.
      if (closed) {
        release();
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    if (MainThread.isCurrent()) {
      lifecycle.removeObserver(this);
      release();
    } else {
      MainThread.executor().execute(this::close);
    }
  }

  private void release() {
    Subscription leaving = held;
    held = null;
    if (leaving != null) {
      leaving.close();
    }
  }
}
