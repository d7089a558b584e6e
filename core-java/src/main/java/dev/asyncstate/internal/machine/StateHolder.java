package dev.asyncstate.internal.machine;

import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.Subscriber;
import dev.asyncstate.internal.support.Roster;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The state that a source shows, and those who follow it: subscribers and {@link Extension}s. It
 * knows nothing of runs. It is a mailbox and {@link Machine} extends it, so that an idle source is
 * two objects fewer.
 *
 * <p>Every field is guarded by {@link #monitor}, and unless noted every method is called inside one
 * of its transactions. The state alone is also read without the lock.
 */
public abstract class StateHolder<A extends @Nullable Object, T extends @Nullable Object>
    extends Mailbox<AsyncState<A, T>> {
  static final Bridge STATES = Bridge.get();
  private static final Extension<?, ?>[] NONE = {};

  @SuppressWarnings("rawtypes") // A class literal is raw.
  private static final AtomicReferenceFieldUpdater<StateHolder, AsyncState> STATE =
      AtomicReferenceFieldUpdater.newUpdater(StateHolder.class, AsyncState.class, "state");

  public final Definition<A, T> options;

  private volatile AsyncState<A, T> state;
  private AsyncState.@Nullable Success<A, T> lastSuccess;

  /** Null until an extension comes that may leave. From then on it holds them all. */
  private @Nullable Roster<Extension<A, T>> extensions;

  private Extension<?, ?>[] lasting = NONE;
  private boolean closed;

  /**
   * Null while the source shows just what its own runs and writes give. Also read without the lock.
   */
  public volatile @Nullable DataKeeper<A, T> keeper;

  /** Call outside any lock. */
  StateHolder(Definition<A, T> options, Monitor monitor) {
    super(monitor);
    this.options = options;
    this.state =
        STATES.<A, T>initial(
            options.initialData(), 0, options.environment.scheduler.currentTimeMillis());
  }

  /** Needs no lock. */
  public AsyncState<A, T> state() {
    return state;
  }

  /** Returns the data of the current state, without unconfirmed writes. */
  public Value<A> confirmed() {
    DataKeeper<A, T> data = keeper;
    return data == null ? STATES.valueOf(state) : data.confirmed();
  }

  /** Returns the last settled state, without unconfirmed writes, or null if there is none. */
  public @Nullable AsyncState<A, T> settledState() {
    StandIn<A, T> standIn = find(StandIn.class);
    if (standIn != null && standIn.isShowing()) {
      return standIn.settledBehind();
    }
    DataKeeper<A, T> data = keeper;
    if (!state.isSettled() || state.isSuccess()) {
      return lastSuccess;
    }
    if (data == null) {
      return state;
    }
    AsyncState<A, T> made = data.uncovered();
    return STATES.copy(made, data.confirmed(), made.getVersion(), STATES.millisOf(made));
  }

  public boolean isClosed() {
    return closed;
  }

  public AsyncState.@Nullable Success<A, T> lastSuccess() {
    return lastSuccess;
  }

  public void setLastSuccess(AsyncState.@Nullable Success<A, T> success) {
    lastSuccess = success;
  }

  // Publishing.

  /** Publishes a state whose data is confirmed. */
  public void publish(AsyncState<A, T> next) {
    DataKeeper<A, T> data = keeper;
    AsyncState<A, T> shown = data == null ? next : data.cover(next);
    if (next instanceof AsyncState.Success<A, T> success) {
      lastSuccess = success;
    }
    announce(shown);
  }

  private void announce(AsyncState<A, T> next) {
    STATE.lazySet(this, next); // Leaving the lock is fence enough.
    post(next);
    for (Extension<A, T> extension : extensions()) {
      extension.onPublished(next);
    }
  }

  /** Shows the current state again, with other confirmed data. */
  public void showData(Value<A> value) {
    if (!closed) {
      publish(STATES.copy(state, value, version(true), monitor.millis()));
    }
  }

  /** Shows the current state again, with other unconfirmed writes over the same confirmed data. */
  public void showUnconfirmed(Value<A> value) {
    if (!closed) {
      announce(STATES.copy(state, value, version(true), monitor.millis()));
    }
  }

  public void showSuccess(@Nullable A args, Value<A> value) {
    if (!closed) {
      publish(STATES.<A, T>success(args, value, version(true), monitor.millis()));
    }
  }

  /** Replaces the initial value, unless the source has had a real one. */
  public void seed(Value<A> value) {
    if (lastSuccess == null) {
      showData(value);
    }
  }

  public long version(boolean shown) {
    return shown ? state.getVersion() + 1 : state.getVersion();
  }

  // Subscribers and extensions.

  public void subscribe(Subscriber<AsyncState<A, T>> subscriber) {
    add(subscriber, state);
    if (closed) {
      dropSubscribers();
    } else if (subscriberCount() == 1) {
      tell(extension -> extension.onObserved(true));
      tell(Extension::onUseChanged);
    } else {
      tell(Extension::onAnotherSubscriber);
    }
  }

  public void unsubscribe(Subscriber<AsyncState<A, T>> subscriber) {
    if (Roster.Slot.leave(subscriber.slot) && subscriberCount() == 0) {
      tell(extension -> extension.onObserved(false));
      tell(Extension::onUseChanged);
    }
  }

  /** On a closed source the extension only hears of the close, and gets no slot. */
  public Roster.@Nullable Slot<Extension<A, T>> attach(Extension<A, T> extension) {
    if (closed) {
      extension.onClosed();
      return null;
    }
    if (extensions == null) {
      Roster<Extension<A, T>> all = new Roster<>();
      tell(all::add);
      extensions = all;
      lasting = NONE;
    }
    return extensions.add(extension);
  }

  /**
   * Attaches one of the few that never leave. They need no slots, of which lanes would keep many.
   */
  public void attachForGood(Extension<A, T> extension) {
    if (closed || extensions != null) {
      attach(extension);
    } else {
      lasting = Arrays.copyOf(lasting, lasting.length + 1);
      lasting[lasting.length - 1] = extension;
    }
  }

  /** Returns the extension of this class, or null if there is none. */
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // Class literals carry no type arguments.
  public <E extends Extension<A, T>> @Nullable E find(Class<?> type) {
    for (Extension<A, T> extension : extensions()) {
      if (type.isInstance(extension)) {
        return (E) extension;
      }
    }
    return null;
  }

  /** Returns the extension of this class, which is attached on first use. */
  public <E extends Extension<A, T>> E unit(Class<?> type, Supplier<E> factory) {
    E unit = this.<E>find(type);
    if (unit == null) {
      unit = factory.get();
      attach(unit);
    }
    return unit;
  }

  boolean hasExtensions() {
    return extensions != null || lasting != NONE;
  }

  /** Returns an array that is shared, and must not be changed. */
  @SuppressWarnings("unchecked") // An array carries no type arguments.
  public Extension<A, T>[] extensions() {
    return (Extension<A, T>[]) (extensions == null ? lasting : extensions.array(NONE));
  }

  /** Tells each extension. A run's own events use loops, which the compiler can inline. */
  public void tell(Consumer<Extension<A, T>> event) {
    for (Extension<A, T> extension : extensions()) {
      event.accept(extension);
    }
  }

  /** Closes. The subscribers and extensions still hear of whatever the last act publishes. */
  void closeAfter(Runnable lastAct) {
    closed = true;
    lastAct.run();
    dropSubscribers();
    for (Extension<A, T> extension : extensions()) {
      extension.onClosed();
    }
    extensions = null;
    lasting = NONE;
  }
}
