package dev.asyncstate.internal.delivery;

import dev.asyncstate.Subscription;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Roster;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One listener of an {@link Mailbox}. Closing it lets go of the listener at once. */
public class Subscriber<S extends @Nullable Object> implements Subscription {
  public final Environment environment;
  private final Consumer<Subscriber<S>> onClose;
  private volatile @Nullable Consumer<? super S> listener;

  /** Guarded by the mailbox. */
  public Roster.@Nullable Slot<Subscriber<S>> slot;

  public Subscriber(
      Environment environment, Consumer<? super S> listener, Consumer<Subscriber<S>> onClose) {
    this.environment = environment;
    this.listener = Check.notNull(listener, "listener");
    this.onClose = onClose;
  }

  /** Called by the draining thread. */
  public void accept(S state) {
    callListener(state);
  }

  final void callListener(S state) {
    Consumer<? super S> current = listener;
    if (current != null) {
      try {
        current.accept(state);
      } catch (Throwable error) {
        environment.report(error);
      }
    }
  }

  @Override
  public final void close() {
    listener = null;
    onClose.accept(this);
  }
}
