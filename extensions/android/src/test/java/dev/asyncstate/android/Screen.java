package dev.asyncstate.android;

import static org.robolectric.Shadows.shadowOf;

import android.os.Looper;
import androidx.lifecycle.Lifecycle;
import androidx.lifecycle.LifecycleOwner;
import androidx.lifecycle.LifecycleRegistry;

/** The lifecycle of one activity. A rotation destroys it and makes another. */
final class Screen implements LifecycleOwner {
  private final LifecycleRegistry lifecycle = new LifecycleRegistry(this);

  static void idle() {
    shadowOf(Looper.getMainLooper()).idle();
  }

  @Override
  public LifecycleRegistry getLifecycle() {
    return lifecycle;
  }

  void show() {
    lifecycle.setCurrentState(Lifecycle.State.RESUMED);
  }

  void pause() {
    lifecycle.setCurrentState(Lifecycle.State.STARTED);
  }

  void stop() {
    lifecycle.setCurrentState(Lifecycle.State.CREATED);
  }

  void destroy() {
    lifecycle.setCurrentState(Lifecycle.State.DESTROYED);
  }
}
