package dev.asyncstate.internal.data;

import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.support.Deferred;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One write to one key, from when it first shows until it is part of the confirmed value or is
 * taken back. Its change is user code, so under the lock it is only wrapped in a {@link Deferred}.
 */
public final class Layer<A extends @Nullable Object> {
  private final UnaryOperator<@Nullable Object> change;

  /** The source that it was written through. */
  public final Watcher<A> author;

  /** It was written with no data, so its change can take a placeholder. */
  public final boolean blind;

  // Guarded by the monitor of the records.
  /** Null once it has been folded in, taken back or cleared. */
  public @Nullable KeyRecord<A> record;

  public boolean confirmed;

  /** Whether its change has ever returned, and not thrown. */
  public volatile boolean gaveValue;

  /** Such a change is not tried again, so that it is reported once. */
  private volatile boolean readsItself;

  public Layer(UnaryOperator<@Nullable Object> change, Watcher<A> author, boolean blind) {
    this.change = change;
    this.author = author;
    this.blind = blind;
  }

  /** Returns the data with the layers' changes, computed once the lock is free. */
  public static <A extends @Nullable Object> @Nullable Object applyAll(
      List<Layer<A>> layers, @Nullable Object raw, Monitor monitor) {
    if (layers.isEmpty()) {
      return raw;
    }
    Deferred result =
        new Deferred(
            () -> {
              Object data = Deferred.<@Nullable Object>resolve(raw);
              for (Layer<A> layer : layers) {
                data = layer.change(data, monitor.environment);
              }
              return data;
            });
    // Left unread, one Deferred would wrap the next without end.
    monitor.later(result::force);
    return result;
  }

  public @Nullable Object applyTo(@Nullable Object raw, Monitor monitor) {
    return applyAll(Collections.singletonList(this), raw, monitor);
  }

  private @Nullable Object change(@Nullable Object data, Environment environment) {
    if (readsItself) {
      return data;
    }
    try {
      Object changed = change.apply(data);
      gaveValue = true;
      return changed;
    } catch (Throwable error) {
      if (error instanceof Deferred.ReadsItself) {
        readsItself = true;
      }
      environment.report(error);
      return data;
    }
  }
}
