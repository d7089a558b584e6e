package dev.asyncstate.android;

import android.os.Handler;
import android.os.Looper;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Android's main thread. */
public final class MainThread {
  private MainThread() {}

  /** Returns an executor that posts each task to the main looper, also from the main thread. */
  public static Executor executor() {
    Handler handler = new Handler(Looper.getMainLooper());
    return task -> {
      if (!handler.post(Objects.requireNonNull(task, "task must not be null"))) {
        throw new RejectedExecutionException("The main looper has quit");
      }
    };
  }

  static boolean isCurrent() {
    return Looper.getMainLooper().isCurrentThread();
  }

  static void require(String method) {
    if (!isCurrent()) {
      throw new IllegalStateException(method + " must be called on the main thread");
    }
  }
}
