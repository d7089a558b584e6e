package dev.asyncstate;

import dev.asyncstate.AsyncState.Initial;
import dev.asyncstate.AsyncState.Success;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The state that a source shows, and those who follow it: subscribers and {@link Extension}s. It
 * knows nothing of runs. {@link Machine} extends it, so that an idle source is one object fewer.
 *
 * <p>Every field is guarded by {@link #monitor}, and unless noted every method is called inside one
 * of its transactions. The state alone is also read without the lock.
 */
abstract class StateHolder<A extends @Nullable Object, T extends @Nullable Object> {
  final Options<A, T> options;
  final Outbox<AsyncState<A, T>> monitor;

  private volatile AsyncState<A, T> state;
  private @Nullable Object shownValueId;
  private @Nullable Success<A, T> lastSuccess;
  private @Nullable Roster<Extension<A, T>> extensions;
  private boolean closed;

  /** Lays optimistic data over each state. Null until the first such write. */
  @Nullable Overlay<A, T> overlay;

  StateHolder(Options<A, T> options) {
    this.options = options;
    this.monitor = new Outbox<>(options.environment);
    this.state =
        new Initial<>(options.initialData(), 0, options.environment.scheduler.currentTimeMillis());
  }

  /** Needs no lock. */
  AsyncState<A, T> state() {
    return state;
  }

  @Nullable Object confirmedData() {
    return overlay == null ? state.rawData : overlay.confirmed();
  }

  /** Returns the last settled state, without optimistic writes, or null if there is none. */
  @Nullable AsyncState<A, T> settledState() {
    if (!state.isSettled() || state.isSuccess()) {
      return lastSuccess;
    }
    // An optimistic write stamps the shown state anew, but what is confirmed is no younger.
    AsyncState<A, T> stamp = overlay == null ? state : overlay.lastConfirmed();
    return state.<T>copy(confirmedData(), stamp.version, stamp.epochMillis);
  }

  @Nullable Object shownValueId() {
    return shownValueId;
  }

  boolean isClosed() {
    return closed;
  }

  @Nullable Success<A, T> lastSuccess() {
    return lastSuccess;
  }

  void forgetLastSuccess() {
    lastSuccess = null;
  }

  // Publishing.

  void publish(AsyncState<A, T> next) {
    publish(next, null);
  }

  void publish(AsyncState<A, T> next, @Nullable Object valueId) {
    shownValueId = valueId;
    AsyncState<A, T> shown = overlay == null ? next : overlay.cover(next);
    if (next instanceof Success<A, T> success) {
      lastSuccess =
          overlay == null
              ? success
              : new Success<>(next.args, overlay.confirmed(), next.version, next.epochMillis);
    }
    announce(shown);
  }

  private void announce(AsyncState<A, T> next) {
    state = next;
    monitor.publish(next);
    for (Extension<A, T> extension : extensions()) {
      extension.onPublished(next);
    }
  }

  /** Replaces the initial value, unless the source has had a real one. */
  void seed(@Nullable Object rawData) {
    if (!closed && lastSuccess == null) {
      publish(state.<T>copy(rawData, state.version + 1, now()));
    }
  }

  /** Shows the current state again, with optimistic data. */
  void showData(@Nullable Object rawData) {
    if (!closed) {
      announce(state.<T>copy(rawData, state.version + 1, now()));
    }
  }

  /** Records that the data which shows has become the last good value. */
  void confirmData(@Nullable Object rawData) {
    A args = lastSuccess == null ? state.args : lastSuccess.args;
    lastSuccess = new Success<>(args, rawData, state.version, now());
    if (state.isInitial() && !closed) {
      announce(new Success<>(null, state.rawData, state.version + 1, now()));
    }
  }

  long version(boolean shown) {
    return shown ? state.version + 1 : state.version;
  }

  long now() {
    return options.environment.scheduler.currentTimeMillis();
  }

  // Subscribers and extensions.

  void subscribe(Subscriber<AsyncState<A, T>> subscriber) {
    monitor.add(subscriber, state);
    if (closed) {
      monitor.dropSubscribers();
    } else if (monitor.subscriberCount() == 1) {
      extensions().forEach(extension -> extension.onObserved(true));
      extensions().forEach(Extension::onUseChanged);
    }
  }

  void unsubscribe(Subscriber<AsyncState<A, T>> subscriber) {
    if (Roster.Seat.leave(subscriber.seat) && monitor.subscriberCount() == 0) {
      extensions().forEach(extension -> extension.onObserved(false));
      extensions().forEach(Extension::onUseChanged);
    }
  }

  /** On a closed source the extension only hears of the close, and gets no seat. */
  Roster.@Nullable Seat<Extension<A, T>> attach(Extension<A, T> extension) {
    if (closed) {
      extension.onClosed();
      return null;
    }
    if (extensions == null) {
      extensions = new Roster<>();
    }
    return extensions.add(extension);
  }

  /** Returns the extension of this class, or null if there is none. */
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // Class literals carry no type arguments.
  <E extends Extension<A, T>> @Nullable E find(Class<?> type) {
    for (Extension<A, T> extension : extensions()) {
      if (type.isInstance(extension)) {
        return (E) extension;
      }
    }
    return null;
  }

  /** Returns the extension of this class, which is attached on first use. */
  <E extends Extension<A, T>> E unit(Class<?> type, Supplier<E> factory) {
    E unit = this.<E>find(type);
    if (unit == null) {
      unit = factory.get();
      attach(unit);
    }
    return unit;
  }

  List<Extension<A, T>> extensions() {
    return extensions == null ? Collections.emptyList() : extensions.snapshot();
  }

  /** Closes. The subscribers and extensions still hear of whatever the last act publishes. */
  void closeAfter(Runnable lastAct) {
    closed = true;
    lastAct.run();
    monitor.dropSubscribers();
    for (Extension<A, T> extension : extensions()) {
      extension.onClosed();
    }
    extensions = null;
  }
}
