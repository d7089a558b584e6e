package dev.asyncstate.android;

import androidx.lifecycle.LiveData;
import dev.asyncstate.LiveState;
import dev.asyncstate.Subscription;
import org.jspecify.annotations.Nullable;

/** Is one subscriber of a state while it has an active observer. */
final class StateLiveData<S extends @Nullable Object> extends LiveData<S> {
  private final LiveState<S> state;
  private @Nullable Subscription subscription;
  private boolean shown;

  StateLiveData(LiveState<S> state) {
    this.state = state;
  }

  @Override
  protected void onActive() {
    // Without this, a new observer would first get the value from before the pause.
    show(state.getState());
    subscription = state.subscribe(MainThread.executor(), this::show);
  }

  @Override
  protected void onInactive() {
    if (subscription != null) {
      subscription.close();
      subscription = null;
    }
  }

  private void show(S next) {
    if (!shown || next != getValue()) {
      shown = true;
      setValue(next);
    }
  }
}
