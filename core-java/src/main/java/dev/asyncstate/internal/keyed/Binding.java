package dev.asyncstate.internal.keyed;

import dev.asyncstate.AbortReason;
import dev.asyncstate.Source;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one source of {@link Source#of} on the key of its arguments. Unless noted, under the lock.
 */
final class Binding<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  final Machine<A, T> machine;
  final Source<A, T> source;

  /** What {@code of} was given. If that is a temporary key, the source goes on to the real one. */
  final A asked;

  private final boolean stopsStreams;
  Consumer<Boolean> onUseChanged = inUse -> {};
  volatile boolean closed;

  /** After a log-out only a subscriber or an invalidation may send a request. */
  boolean cleared;

  private boolean streamStopped;

  /** The payload under which it follows its key, or null if it must look again. */
  private volatile @Nullable Map<String, Object> following;

  Binding(Machine<A, T> machine, boolean stopsStreams) {
    this.machine = machine;
    this.source = Bridge.get().source(machine);
    this.asked = machine.options.defaultArgs();
    this.stopsStreams = stopsStreams;
  }

  /** Follows the key under the current payload, and shows its entry. Call outside the lock. */
  @SuppressWarnings("ReferenceEquality") // An equal payload finds the same record.
  void sync() {
    Map<String, Object> payload = machine.payload();
    if (following == payload) {
      return;
    }
    Viewer<A, T> viewer = Objects.requireNonNull(Viewer.find(machine));
    try {
      viewer.records.index.with(
          asked,
          payload,
          record -> {
            if (machine.payload() == payload) {
              takeArgsFrom(record);
              followIfCurrent(viewer, record, asked, payload);
            }
          });
      A real = machine.options.defaultArgs();
      if (real != asked) {
        viewer.records.index.with(
            real, payload, record -> followIfCurrent(viewer, record, real, payload));
      }
    } catch (RuntimeException badKey) {
      // Its first run fails with this.
    }
  }

  /** A source that has moved stays so when the redirect is forgotten. */
  private void takeArgsFrom(KeyRecord<A> record) {
    KeyRecord.Redirect<A> redirect = record.redirect;
    if (redirect != null) {
      machine.options.defaultArgs = redirect.to != null ? redirect.to : asked;
    }
  }

  /**
   * The record's redirect has changed. Returns whether a {@link #sync} must follow, as it must for
   * a source that has moved: its temporary key may be in use again.
   */
  @SuppressWarnings("ReferenceEquality") // Comparing keys would run user code.
  boolean onRedirect(KeyRecord<A> record) {
    boolean affected = machine.options.defaultArgs() != asked;
    if (Viewer.of(machine).data.watch.wanted() == record) {
      affected = true;
      takeArgsFrom(record);
    }
    following = affected ? null : following;
    return affected;
  }

  /** Ends the Failure of a key that turns out to be temporary, or whose write is tried again. */
  void startWaiting(KeyRecord<A> record) {
    if (Viewer.of(machine).data.watch.wanted() == record
        && !machine.confirmed().isLoaded()
        && machine.state().isFailure()) {
      machine.reset();
      if (machine.subscriberCount() > 0) {
        machine.open();
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // Whoever has changed either follows the new one.
  private void followIfCurrent(
      Viewer<A, T> viewer, KeyRecord<A> record, A args, Map<String, Object> payload) {
    if (machine.payload() == payload
        && machine.options.defaultArgs() == args
        && !machine.isClosed()) {
      follow(viewer, record, payload);
    }
  }

  private void follow(Viewer<A, T> viewer, KeyRecord<A> record, Map<String, Object> payload) {
    A args = machine.options.defaultArgs();
    KeyRecord<A> before = viewer.data.watch.wanted();
    boolean moved = before != null && before != record;
    viewer.follow(record, args, payload);
    viewer.records.discardIfTooOld(record);
    viewer.records.unread(record);
    Entry<A> entry = record.entry;
    if (entry != null && (moved || (machine.state().isInitial() && !machine.isBusy()))) {
      machine.makeWay();
      machine.showSuccess(args, entry);
    } else if (moved
        && (!machine.state().isInitial() || machine.isBusy() || machine.confirmed().hasKey())) {
      machine.reset();
    } else if (before != record && record.hasLayers()) {
      // Its Initial shows the writes that wait for this key.
      viewer.data.onLayerRemoved(record);
    }
    following = payload;
    if (moved && !cleared && machine.subscriberCount() > 0) {
      machine.open();
    }
  }

  @Override
  public void onObserved(boolean observed) {
    if (observed) {
      // An earlier load's stream makes the source look busy, though it never shows again.
      if (streamStopped && machine.owner() == null && machine.isBusy()) {
        machine.open();
      }
      onAnotherSubscriber();
    } else {
      stopUnwatchedStream();
    }
  }

  @Override
  public void onAnotherSubscriber() {
    // Since a clear it may have been given another's value, which it has done nothing to keep up.
    boolean hasNotLoaded = cleared || machine.state().isInitial();
    cleared = false;
    if (hasNotLoaded && !machine.isBusy()) {
      machine.open();
    } else if (hasNotLoaded) {
      machine.adoptLatest();
    }
  }

  @Override
  public void onOutcome(RunState<A, T> run) {
    if (machine.subscriberCount() == 0) {
      stopUnwatchedStream();
    }
  }

  /** Nobody has the handle of a stream that a subscriber opened, so nobody else could stop it. */
  private void stopUnwatchedStream() {
    RunState<A, T> owner = machine.owner();
    if (stopsStreams && owner != null && owner.kind.isAutomatic() && owner.getOutcome() != null) {
      machine.monitor.next(
          () -> {
            if (machine.subscriberCount() == 0) {
              streamStopped = true;
              machine.abort(owner, AbortReason.REQUESTED, "no subscribers");
            }
          });
    }
  }

  @Override
  public void onRunStarted(RunState<A, T> run) {
    cleared = false;
    streamStopped = false;
  }

  @Override
  public void onInvalidated() {
    cleared = false;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Comparing keys would run user code.
  public void onCleared() {
    cleared = true;
    // To whoever logs in next, the real key may mean another item.
    if (machine.options.defaultArgs != asked) {
      machine.options.defaultArgs = asked;
      machine.monitor.later(this::sync);
    }
  }

  /** It leaves the last user's key at once, though it can find the next only outside the lock. */
  @Override
  public void onUserChanged() {
    cleared = false;
    following = null;
    machine.options.defaultArgs = asked;
    Viewer.of(machine).data.watch.leave();
    machine.monitor.later(this::sync);
  }

  @Override
  public void onReset() {
    following = null;
  }

  @Override
  public void onUseChanged() {
    onUseChanged.accept(machine.isInUse());
  }

  @Override
  public void onClosed() {
    closed = true;
    onUseChanged.accept(false);
  }
}
