package dev.asyncstate.internal.delivery;

import dev.asyncstate.internal.support.Check;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A subscriber that hops to an executor, with one task at a time so that order holds on a pool. */
public final class ExecutorSubscriber<S extends @Nullable Object> extends Subscriber<S> {
  private static final int MAX_BACKLOG = 1_000_000;

  private final Executor executor;

  // Guarded by this.
  private List<S> backlog = new ArrayList<>();
  private boolean scheduled;

  public ExecutorSubscriber(
      Environment environment,
      Executor executor,
      Consumer<? super S> listener,
      Consumer<Subscriber<S>> onClose) {
    super(environment, listener, onClose);
    this.executor = Check.notNull(executor, "executor");
  }

  @Override
  public void accept(S state) {
    try {
      if (enqueue(state)) {
        executor.execute(this::drain);
      }
    } catch (RuntimeException refusal) {
      close();
      environment.report(refusal);
    }
  }

  /** Returns whether a task must be started. */
  private synchronized boolean enqueue(S state) {
    if (backlog.size() == MAX_BACKLOG) {
      backlog = new ArrayList<>();
      throw new IllegalStateException(
          "A subscription was closed because its executor fell " + MAX_BACKLOG + " states behind");
    }
    backlog.add(state);
    boolean idle = !scheduled;
    scheduled = true;
    return idle;
  }

  private void drain() {
    for (List<S> batch = takeBatch(); !batch.isEmpty(); batch = takeBatch()) {
      for (S state : batch) {
        callListener(state);
      }
    }
  }

  private synchronized List<S> takeBatch() {
    List<S> batch = backlog;
    backlog = new ArrayList<>();
    scheduled = !batch.isEmpty();
    return batch;
  }
}
