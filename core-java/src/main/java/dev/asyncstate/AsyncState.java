package dev.asyncstate;

import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One immutable moment in the life of a {@link Source}.
 *
 * <p>States compare by identity, so two transitions are never equal, even when they hold equal
 * data.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public abstract sealed class AsyncState<A extends @Nullable Object, T extends @Nullable Object> {
  final @Nullable A args;

  /** A {@code T}, or a {@link Deferred} that gives one. */
  final @Nullable Object rawData;

  final long version;
  final long epochMillis;

  private AsyncState(@Nullable A args, @Nullable Object rawData, long version, long epochMillis) {
    this.args = args;
    this.rawData = rawData;
    this.version = version;
    this.epochMillis = epochMillis;
  }

  /** Makes an Initial state for a preview or a test. Its version and timestamp are zero. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Initial<A, T> initial(
      @Nullable T data) {
    return new Initial<>(data, 0, 0);
  }

  /** Makes a Pending state for a preview or a test. Its version and timestamp are zero. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Pending<A, T> pending(
      @Nullable A args, @Nullable T data) {
    return new Pending<>(args, data, 0, 0, false, 1, null);
  }

  /** Makes a Success state for a preview or a test. Its version and timestamp are zero. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Success<A, T> success(
      @Nullable A args, T data) {
    return new Success<>(args, data, 0, 0);
  }

  /** Makes a Failure state for a preview or a test. Its version and timestamp are zero. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Failure<A, T> failure(
      @Nullable A args, @Nullable T data, Throwable error) {
    return new Failure<>(args, data, 0, 0, Check.notNull(error, "error"));
  }

  /** Makes an Aborted state for a preview or a test. Its version and timestamp are zero. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Aborted<A, T> aborted(
      @Nullable A args, @Nullable T data, AbortReason reason) {
    return new Aborted<>(args, data, 0, 0, Check.notNull(reason, "reason"), null);
  }

  /** Returns which of the five kinds this is. */
  public abstract Status getStatus();

  /**
   * Returns the arguments of the run that led here. A direct write keeps those of the state before
   * it; Initial has none.
   */
  public final @Nullable A getArgs() {
    return args;
  }

  /** Returns the last good value, which at first is the initial value, or null if there is none. */
  public @Nullable T getData() {
    return Deferred.<T>resolve(rawData);
  }

  /** Returns the error of a Failure, and null for any other state. */
  public @Nullable Throwable getError() {
    return null;
  }

  /**
   * Returns a number that rises with every transition of the source. An outcome that was never
   * shown, such as that of a superseded run, repeats the version that was current at the time.
   */
  public final long getVersion() {
    return version;
  }

  /** Returns when this state was made, by the wall clock, to the millisecond. */
  public final Instant getTimestamp() {
    return Instant.ofEpochMilli(epochMillis);
  }

  /** Returns whether this is {@link Initial}. */
  public final boolean isInitial() {
    return this instanceof Initial;
  }

  /** Returns whether this is {@link Pending}. */
  public final boolean isPending() {
    return this instanceof Pending;
  }

  /** Returns whether this is {@link Success}. */
  public final boolean isSuccess() {
    return this instanceof Success;
  }

  /** Returns whether this is {@link Failure}. */
  public final boolean isFailure() {
    return this instanceof Failure;
  }

  /** Returns whether this is {@link Aborted}. */
  public final boolean isAborted() {
    return this instanceof Aborted;
  }

  /** Returns whether this is Success, Failure or Aborted. */
  public final boolean isSettled() {
    return !isInitial() && !isPending();
  }

  /**
   * Returns the value of a Success. A Failure throws its error, inside a {@link
   * CompletionException} if that is checked or a cancellation.
   *
   * @throws AbortedException if this is Aborted
   * @throws IllegalStateException if this is not settled
   */
  public final T getOrThrow() {
    if (this instanceof Success<A, T> success) {
      return success.getData();
    }
    if (this instanceof Failure<A, T> failure) {
      throw Errors.rethrow(failure.getError());
    }
    if (this instanceof Aborted<A, T> aborted) {
      throw aborted.toException();
    }
    throw new IllegalStateException("There is no value yet: the state is " + getStatus());
  }

  /**
   * Returns the same state with its data transformed. Outside Success, null data stays null and the
   * function is not called.
   */
  public final <R extends @Nullable Object> AsyncState<A, R> map(
      Function<? super T, ? extends R> transform) {
    if (this instanceof Success<A, T> success) {
      return this.<R>copy(transform.apply(success.getData()), version, epochMillis);
    }
    T data = getData();
    return this.<R>copy(data == null ? null : transform.apply(data), version, epochMillis);
  }

  /**
   * Returns the result of the branch for this state. Initial takes the pending branch, and Aborted
   * takes the failure branch with an {@link AbortedException}.
   */
  public final <R extends @Nullable Object> R match(
      Function<? super Pending<A, T>, ? extends R> pending,
      Function<? super T, ? extends R> success,
      Function<? super Throwable, ? extends R> failure) {
    return this.<R>match(
        initial ->
            pending.apply(new Pending<>(args, rawData, version, epochMillis, false, 1, null)),
        pending,
        success,
        failure,
        aborted -> failure.apply(aborted.toException()));
  }

  /** Returns the result of the branch for this state. */
  public final <R extends @Nullable Object> R match(
      Function<? super Initial<A, T>, ? extends R> initial,
      Function<? super Pending<A, T>, ? extends R> pending,
      Function<? super T, ? extends R> success,
      Function<? super Throwable, ? extends R> failure,
      Function<? super Aborted<A, T>, ? extends R> aborted) {
    return switch (getStatus()) {
      case INITIAL -> initial.apply((Initial<A, T>) this);
      case PENDING -> pending.apply((Pending<A, T>) this);
      case SUCCESS -> success.apply(((Success<A, T>) this).getData());
      case FAILURE -> failure.apply(((Failure<A, T>) this).getError());
      case ABORTED -> aborted.apply((Aborted<A, T>) this);
    };
  }

  /** Calls the action if this is Initial, and returns this state. */
  public final AsyncState<A, T> onInitial(Consumer<? super Initial<A, T>> action) {
    if (this instanceof Initial<A, T> initial) {
      action.accept(initial);
    }
    return this;
  }

  /** Calls the action if this is Pending, and returns this state. */
  public final AsyncState<A, T> onPending(Consumer<? super Pending<A, T>> action) {
    if (this instanceof Pending<A, T> pending) {
      action.accept(pending);
    }
    return this;
  }

  /** Calls the action with the value if this is Success, and returns this state. */
  public final AsyncState<A, T> onSuccess(Consumer<? super T> action) {
    if (this instanceof Success<A, T> success) {
      action.accept(success.getData());
    }
    return this;
  }

  /** Calls the action with the error if this is Failure, and returns this state. */
  public final AsyncState<A, T> onFailure(Consumer<? super Throwable> action) {
    if (this instanceof Failure<A, T> failure) {
      action.accept(failure.getError());
    }
    return this;
  }

  /** Calls the action if this is Aborted, and returns this state. */
  public final AsyncState<A, T> onAborted(Consumer<? super Aborted<A, T>> action) {
    if (this instanceof Aborted<A, T> aborted) {
      action.accept(aborted);
    }
    return this;
  }

  @Override
  public final String toString() {
    // Not the name of the class, which a shrinker changes.
    String status = getStatus().name();
    return status.charAt(0)
        + status.substring(1).toLowerCase(Locale.ROOT)
        + "(args="
        + args
        + ", data="
        + getData()
        + details()
        + ", version="
        + version
        + ")";
  }

  String details() {
    return "";
  }

  abstract <R extends @Nullable Object> AsyncState<A, R> copy(
      @Nullable Object rawData, long version, long epochMillis);

  /** Nothing has happened yet, or the source was reset. */
  public static final class Initial<A extends @Nullable Object, T extends @Nullable Object>
      extends AsyncState<A, T> {
    Initial(@Nullable Object rawData, long version, long epochMillis) {
      super(null, rawData, version, epochMillis);
    }

    @Override
    public Status getStatus() {
      return Status.INITIAL;
    }

    @Override
    <R extends @Nullable Object> AsyncState<A, R> copy(
        @Nullable Object rawData, long version, long epochMillis) {
      return new Initial<>(rawData, version, epochMillis);
    }
  }

  /** A run is under way. */
  public static final class Pending<A extends @Nullable Object, T extends @Nullable Object>
      extends AsyncState<A, T> {
    private final boolean refresh;
    private final int attempt;
    private final @Nullable Double progress;

    Pending(
        @Nullable A args,
        @Nullable Object rawData,
        long version,
        long epochMillis,
        boolean refresh,
        int attempt,
        @Nullable Double progress) {
      super(args, rawData, version, epochMillis);
      this.refresh = refresh;
      this.attempt = attempt;
      this.progress = progress;
    }

    @Override
    public Status getStatus() {
      return Status.PENDING;
    }

    /** Returns true for a refresh or a poll, and false for a call of {@code run}. */
    public boolean isRefresh() {
      return refresh;
    }

    /** Returns the number of the attempt under way, counted from 1. */
    public int getAttempt() {
      return attempt;
    }

    /** Returns the progress that this attempt last reported, from 0 to 1, or null if none. */
    public @Nullable Double getProgress() {
      return progress;
    }

    @Override
    String details() {
      return ", attempt=" + attempt + (progress == null ? "" : ", progress=" + progress);
    }

    @Override
    <R extends @Nullable Object> AsyncState<A, R> copy(
        @Nullable Object rawData, long version, long epochMillis) {
      return new Pending<>(args, rawData, version, epochMillis, refresh, attempt, progress);
    }
  }

  /** A value arrived. */
  public static final class Success<A extends @Nullable Object, T extends @Nullable Object>
      extends AsyncState<A, T> {
    Success(@Nullable A args, @Nullable Object rawData, long version, long epochMillis) {
      super(args, rawData, version, epochMillis);
    }

    @Override
    public Status getStatus() {
      return Status.SUCCESS;
    }

    /** Returns the value, which is null only where {@code T} allows it. */
    @Override
    public T getData() {
      return Deferred.<T>resolve(rawData);
    }

    @Override
    <R extends @Nullable Object> AsyncState<A, R> copy(
        @Nullable Object rawData, long version, long epochMillis) {
      return new Success<>(args, rawData, version, epochMillis);
    }
  }

  /** An error arrived. The data is still the last good value. */
  public static final class Failure<A extends @Nullable Object, T extends @Nullable Object>
      extends AsyncState<A, T> {
    private final Throwable error;

    Failure(
        @Nullable A args,
        @Nullable Object rawData,
        long version,
        long epochMillis,
        Throwable error) {
      super(args, rawData, version, epochMillis);
      this.error = error;
    }

    @Override
    public Status getStatus() {
      return Status.FAILURE;
    }

    /** Returns what went wrong. */
    @Override
    public Throwable getError() {
      return error;
    }

    @Override
    String details() {
      return ", error=" + error;
    }

    @Override
    <R extends @Nullable Object> AsyncState<A, R> copy(
        @Nullable Object rawData, long version, long epochMillis) {
      return new Failure<>(args, rawData, version, epochMillis, error);
    }
  }

  /** A run was stopped before it had a result. The data is still the last good value. */
  public static final class Aborted<A extends @Nullable Object, T extends @Nullable Object>
      extends AsyncState<A, T> {
    private final AbortReason reason;
    private final @Nullable String message;

    Aborted(
        @Nullable A args,
        @Nullable Object rawData,
        long version,
        long epochMillis,
        AbortReason reason,
        @Nullable String message) {
      super(args, rawData, version, epochMillis);
      this.reason = reason;
      this.message = message;
    }

    @Override
    public Status getStatus() {
      return Status.ABORTED;
    }

    /** Returns why the run was stopped. */
    public AbortReason getReason() {
      return reason;
    }

    /** Returns the message given to {@code abort}, or null if there was none. */
    public @Nullable String getMessage() {
      return message;
    }

    AbortedException toException() {
      return new AbortedException(reason, message);
    }

    @Override
    String details() {
      return ", reason=" + reason + (message == null ? "" : ", message=" + message);
    }

    @Override
    <R extends @Nullable Object> AsyncState<A, R> copy(
        @Nullable Object rawData, long version, long epochMillis) {
      return new Aborted<>(args, rawData, version, epochMillis, reason, message);
    }
  }
}
