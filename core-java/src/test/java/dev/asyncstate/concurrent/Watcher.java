package dev.asyncstate.concurrent;

import dev.asyncstate.AsyncState;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** A listener that demands every version in turn, and one at a time. */
final class Watcher<S extends AsyncState<?, ?>> implements Consumer<S> {
  private final Faults faults;
  private final Consumer<S> action;
  private final AtomicBoolean listening = new AtomicBoolean();
  private volatile S last;

  Watcher(Faults faults, Consumer<S> action) {
    this.faults = faults;
    this.action = action;
  }

  /** Returns the last state heard, or null. */
  S last() {
    return last;
  }

  @Override
  public void accept(S state) {
    if (listening.getAndSet(true)) {
      faults.add("A listener got two states at a time");
    }
    S before = last;
    if (before != null && state.getVersion() != before.getVersion() + 1) {
      faults.add("A listener got version " + state.getVersion() + " after " + before.getVersion());
    }
    last = state;
    action.accept(state);
    listening.set(false);
  }
}
