package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/**
 * A request to a {@link Stage}, and the place where it reports. Reports are made under the call's
 * lock: any number of values and progress, then at most one ending.
 */
interface Call<A extends @Nullable Object, T extends @Nullable Object> {
  Monitor monitor();

  /** Returns the run that began this call. */
  RunState<A, T> origin();

  A getArgs();

  int attempt();

  void onProgress(int attempt, @Nullable Double fraction);

  /** Reports a value, which is also an ending if it is the last. */
  void onValue(T value, boolean last);

  /** An ending: a stream that has given a value has no more. */
  void onComplete();

  /** An ending. */
  void onError(Throwable error);

  /** An ending: the producer aborted itself. */
  void onDecline();
}
