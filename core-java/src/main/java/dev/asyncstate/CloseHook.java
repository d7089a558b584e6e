package dev.asyncstate;

import org.jspecify.annotations.Nullable;

/** Tells user code that a source was closed. */
final class CloseHook<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T>, Subscription {
  private final Outbox<AsyncState<A, T>> monitor;

  // Guarded by the monitor.
  private @Nullable AutoCloseable hook;
  private Roster.@Nullable Seat<Extension<A, T>> seat;

  private CloseHook(Outbox<AsyncState<A, T>> monitor, AutoCloseable hook) {
    this.monitor = monitor;
    this.hook = hook;
  }

  static <A extends @Nullable Object, T extends @Nullable Object> Subscription attach(
      Machine<A, T> machine, AutoCloseable hook) {
    CloseHook<A, T> extension = new CloseHook<>(machine.monitor, hook);
    machine.monitor.transact(() -> extension.seat = machine.attach(extension));
    return extension;
  }

  @Override
  public void onClosed() {
    AutoCloseable due = hook;
    forget();
    if (due != null) {
      monitor.inOrder(() -> monitor.environment.closeSafely(due));
    }
  }

  @Override
  public void close() {
    monitor.transact(this::forget);
  }

  private void forget() {
    hook = null;
    Roster.Seat.leave(seat);
  }
}
