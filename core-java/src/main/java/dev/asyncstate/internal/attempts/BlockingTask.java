package dev.asyncstate.internal.attempts;

import dev.asyncstate.Producer;
import dev.asyncstate.StreamContext;
import org.jspecify.annotations.Nullable;

/** Runs a blocking producer so that an abort interrupts it, and never the thread's next task. */
final class BlockingTask<A extends @Nullable Object, T extends @Nullable Object>
    implements Runnable {
  private final StreamContext<A, T> context;
  private final Producer<A, T, ? extends T> producer;

  // Guarded by this.
  private @Nullable Thread runner;
  private boolean interrupted;

  BlockingTask(StreamContext<A, T> context, Producer<A, T, ? extends T> producer) {
    this.context = context;
    this.producer = producer;
  }

  @Override
  public void run() {
    if (!enter()) {
      return;
    }
    T value;
    try {
      value = producer.produce(context);
    } catch (Throwable error) {
      leave();
      context.fail(error);
      return;
    }
    leave();
    context.complete(value);
  }

  synchronized void interrupt() {
    // Also on the runner's own thread: a listener may abort there, unknown to the producer.
    if (runner != null) {
      interrupted = true;
      runner.interrupt();
    }
  }

  private synchronized boolean enter() {
    if (context.isAborted()) {
      return false;
    }
    runner = Thread.currentThread();
    return true;
  }

  private synchronized void leave() {
    runner = null;
    if (interrupted) {
      Thread.interrupted();
    }
  }
}
