package dev.asyncstate.internal.writes;

import dev.asyncstate.Subscription;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Roster;
import org.jspecify.annotations.Nullable;

/** Tells of each change to a source's payload. */
final class PayloadHook<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Monitor monitor;
  private final Runnable hook;

  private PayloadHook(Monitor monitor, Runnable hook) {
    this.monitor = monitor;
    this.hook = hook;
  }

  /** The hook runs outside the lock. */
  static <A extends @Nullable Object, T extends @Nullable Object> Subscription attach(
      Machine<A, T> machine, Runnable hook) {
    Roster.Slot<Extension<A, T>> slot =
        machine.monitor.<Roster.@Nullable Slot<Extension<A, T>>>compute(
            () -> machine.attach(new PayloadHook<A, T>(machine.monitor, hook)));
    return () -> machine.monitor.transact(() -> Roster.Slot.leave(slot));
  }

  @Override
  public void onPayloadChanged() {
    monitor.later(hook);
  }
}
