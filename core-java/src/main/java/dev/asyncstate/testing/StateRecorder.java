package dev.asyncstate.testing;

import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Status;
import dev.asyncstate.Subscription;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A subscriber that keeps every state it is given, starting with the current one. Safe from any
 * thread.
 *
 * @param <A> the arguments of a run
 * @param <T> the value
 */
public final class StateRecorder<A extends @Nullable Object, T extends @Nullable Object>
    implements Subscription {
  // Guarded by this.
  private final List<AsyncState<A, T>> states = new ArrayList<>();
  private int awaited;

  private volatile Subscription subscription = () -> {};

  private StateRecorder() {}

  /** Starts recording. */
  public static <A extends @Nullable Object, T extends @Nullable Object> StateRecorder<A, T> of(
      LiveState<AsyncState<A, T>> source) {
    StateRecorder<A, T> recorder = new StateRecorder<>();
    recorder.subscription = source.subscribe(recorder::add);
    return recorder;
  }

  private synchronized void add(AsyncState<A, T> state) {
    states.add(state);
    notifyAll();
  }

  /** Returns a copy of the states so far, oldest first. */
  public synchronized List<AsyncState<A, T>> getStates() {
    return new ArrayList<>(states);
  }

  /** Returns the status of each state so far. */
  public List<Status> getStatuses() {
    List<Status> statuses = new ArrayList<>();
    getStates().forEach(state -> statuses.add(state.getStatus()));
    return statuses;
  }

  /** Returns the value of each Success so far. */
  public List<T> getValues() {
    List<T> values = new ArrayList<>();
    getStates().forEach(state -> state.onSuccess(values::add));
    return values;
  }

  /**
   * Returns the next state with the status, after the one that this method last returned. It waits
   * in real time, for work on real threads.
   *
   * @throws AssertionError if none comes in time; the message lists the states seen
   */
  public synchronized AsyncState<A, T> await(Status status, Duration limit)
      throws InterruptedException {
    long start = System.nanoTime();
    for (int next = awaited; ; next++) {
      while (next == states.size()) {
        Duration left = limit.minusNanos(System.nanoTime() - start);
        if (left.isNegative() || left.isZero()) {
          throw new AssertionError("No further " + status + " within " + limit + "; saw " + states);
        }
        wait(left.toDays() > 0 ? TimeUnit.DAYS.toMillis(1) : left.toMillis() + 1);
      }
      if (states.get(next).getStatus() == status) {
        awaited = next + 1;
        return states.get(next);
      }
    }
  }

  /** Stops recording. What was recorded stays. */
  @Override
  public void close() {
    subscription.close();
  }
}
