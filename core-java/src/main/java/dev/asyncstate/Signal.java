package dev.asyncstate;

import dev.asyncstate.internal.delivery.Cell;
import dev.asyncstate.internal.delivery.Environment;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * A fact about the application that is on or off, such as having the focus or being online. The
 * application feeds it, and any number of sources follow it. Safe from any thread.
 *
 * @see SourceBuilder#reloadOn
 * @see SourceBuilder#waitWhileOffline
 */
public final class Signal implements LiveState<Boolean> {
  private final Cell<Boolean> cell;

  /** Makes a signal that starts on or off. */
  public Signal(boolean on) {
    cell = new Cell<>(Environment.DEFAULT, on);
  }

  /** Turns the signal on or off. Subscribers hear only of a change. */
  public void set(boolean on) {
    cell.monitor.transact(
        () -> {
          if (cell.getState() != on) {
            cell.publish(on);
          }
        });
  }

  @Override
  public Boolean getState() {
    return cell.getState();
  }

  @Override
  public Subscription subscribe(Consumer<? super Boolean> listener) {
    return cell.subscribe(listener);
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super Boolean> listener) {
    return cell.subscribe(executor, listener);
  }
}
