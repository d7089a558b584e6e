package dev.asyncstate.internal.data;

import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.support.Deferred;
import dev.asyncstate.internal.support.Roster;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One write to one key or to every key, from when it first shows until it is part of the confirmed
 * value or is taken back. Its change is user code, so under the lock it is only wrapped in a {@link
 * Deferred}.
 */
public final class Layer<A extends @Nullable Object> {
  /** Replaced under the monitor, when a reply takes the place of the guess. */
  public volatile UnaryOperator<@Nullable Object> change;

  /** The source that it was written through, or null for a mutation's, which all show. */
  public final @Nullable Watcher<A> author;

  /**
   * For a layer over every key, a test of whether a value has its payload. Set before it is added.
   */
  public @Nullable Predicate<Value<A>> everyKey;

  /**
   * Whether a restart would show it again, so that its key need not be stale. Set before it is
   * added.
   */
  public boolean durable;

  /** Tells an inspector whose change this is. Null unless it is a mutation's. */
  public volatile @Nullable Label label;

  /** It was written with no data, so its change can take a placeholder. */
  public final boolean blind;

  // Guarded by the monitor of the records.
  /** Null once it has been folded in, taken back or cleared. */
  public @Nullable KeyRecord<A> record;

  public boolean confirmed;

  /** When that was, in the order of calls and writes. */
  long confirmedAt;

  /** When its write first showed, in the order of layers. */
  long shownAt;

  /** For a layer over every key, its place among the open ones. */
  Roster.@Nullable Slot<Layer<A>> inEveryKey;

  /** Whether a request for it is under way. See {@link Guesses}. */
  public boolean sending;

  /** Whether its change has ever returned, and not thrown. */
  public volatile boolean gaveValue;

  /** Such a change is not tried again, so that it is reported once. */
  private volatile boolean readsItself;

  public Layer(UnaryOperator<@Nullable Object> change, @Nullable Watcher<A> author, boolean blind) {
    this.change = change;
    this.author = author;
    this.blind = blind;
  }

  /** Returns the data with the layers' changes, computed once the lock is free. */
  public static <A extends @Nullable Object> @Nullable Object applyAll(
      List<Layer<A>> layers, Value<A> value, Monitor monitor) {
    Object raw = value.raw;
    if (layers.isEmpty()) {
      return raw;
    }
    Deferred result =
        new Deferred(
            () -> {
              Object data = Deferred.<@Nullable Object>resolve(raw);
              for (Layer<A> layer : layers) {
                data = layer.change(data, value, monitor.environment);
              }
              return data;
            });
    // Left unread, one Deferred would wrap the next without end.
    monitor.later(result::force);
    return result;
  }

  public @Nullable Object applyTo(Value<A> value, Monitor monitor) {
    return applyAll(Collections.singletonList(this), value, monitor);
  }

  private @Nullable Object change(@Nullable Object data, Value<A> of, Environment environment) {
    if (readsItself) {
      return data;
    }
    try {
      Object changed = everyKey == null || everyKey.test(of) ? change.apply(data) : data;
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

  /** The name of a mutation, if it has one, and the arguments of its write. */
  public static final class Label {
    public final @Nullable String name;
    public final @Nullable Object args;

    public Label(@Nullable String name, @Nullable Object args) {
      this.name = name;
      this.args = args;
    }
  }
}
