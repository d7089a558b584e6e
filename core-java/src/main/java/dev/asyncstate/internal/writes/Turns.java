package dev.asyncstate.internal.writes;

import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.Timer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An outbox's tasks. They run one at a time and outside any lock, so they may call codecs and other
 * sources freely.
 */
final class Turns {
  private final Monitor monitor;
  private final Mailbox<Void> mailbox;
  private volatile @Nullable Thread acting;

  Turns(Environment environment) {
    this.monitor = new Monitor(environment);
    this.mailbox = new Mailbox<>(monitor);
  }

  /** Gives the task its place, and returns what runs it. */
  Runnable prepare(Runnable task) {
    return monitor.prepare(() -> queue(task));
  }

  Timer after(Duration delay, Runnable task) {
    return monitor.compute(() -> monitor.after(delay, () -> queue(task)));
  }

  void cancel(Timer timer) {
    monitor.transact(() -> Timer.cancel(timer));
  }

  boolean isInOne() {
    return acting == Thread.currentThread();
  }

  private void queue(Runnable task) {
    mailbox.inOrder(
        () -> {
          acting = Thread.currentThread();
          try {
            task.run();
          } finally {
            acting = null;
          }
        });
  }
}
