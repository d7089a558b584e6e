package dev.asyncstate.internal.machine;

import dev.asyncstate.Subscription;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.support.Roster;
import org.jspecify.annotations.Nullable;

/** Tells user code that a source was closed. */
public final class CloseHook<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T>, Subscription {
  private final Mailbox<?> mailbox;

  // Guarded by the monitor.
  private @Nullable AutoCloseable hook;
  private Roster.@Nullable Slot<Extension<A, T>> slot;

  private CloseHook(Mailbox<?> mailbox, AutoCloseable hook) {
    this.mailbox = mailbox;
    this.hook = hook;
  }

  public static <A extends @Nullable Object, T extends @Nullable Object> Subscription attach(
      Machine<A, T> machine, AutoCloseable hook) {
    CloseHook<A, T> extension = new CloseHook<>(machine, hook);
    machine.monitor.transact(() -> extension.slot = machine.attach(extension));
    return extension;
  }

  @Override
  public void onClosed() {
    AutoCloseable due = hook;
    forget();
    if (due != null) {
      mailbox.inOrder(() -> mailbox.monitor.environment.closeSafely(due));
    }
  }

  @Override
  public void close() {
    mailbox.monitor.transact(this::forget);
  }

  private void forget() {
    hook = null;
    Roster.Slot.leave(slot);
  }
}
