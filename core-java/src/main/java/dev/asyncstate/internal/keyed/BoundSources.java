package dev.asyncstate.internal.keyed;

import dev.asyncstate.Source;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Watch;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Roster;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The children that {@link Source#of} gives, one for equal arguments. Each is held strongly while
 * it is in use and weakly otherwise, and what it leaves behind is swept up by later calls.
 */
public final class BoundSources<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> root;
  private final Children<A, T> children;

  /** Used outside the lock, as it runs the arguments' {@code equals}. */
  private final Map<Optional<Object>, Handle> byArgs = new ConcurrentHashMap<>();

  private final ReferenceQueue<Binding<A, T>> collected = new ReferenceQueue<>();

  /** Guarded by the lock. */
  private final Roster<Handle> handles = new Roster<>();

  private BoundSources(Machine<A, T> root, Children<A, T> children) {
    this.root = root;
    this.children = children;
  }

  /** Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Source<A, T> get(
      Machine<A, T> root, Children<A, T> children, A args) {
    BoundSources<A, T> all =
        root.monitor.compute(
            () -> root.unit(BoundSources.class, () -> new BoundSources<>(root, children)));
    all.sweep();
    Binding<A, T> binding = all.bindingOf(args);
    binding.sync();
    return binding.source;
  }

  /** Moves each to its key under the root's new payload. Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> void followPayload(
      Machine<A, T> root) {
    livingOf(root).forEach(Binding::sync);
  }

  /**
   * Tells those who show the record that its redirect has changed. Call under the lock, and run the
   * result outside it: that moves them.
   */
  public static <A extends @Nullable Object, T extends @Nullable Object> Runnable onRedirect(
      Machine<A, T> root, KeyRecord<A> record, boolean opens) {
    BoundSources<A, T> all = root.find(BoundSources.class);
    List<Binding<A, T>> affected = all == null ? new ArrayList<>() : all.living();
    affected.removeIf(binding -> !binding.onRedirect(record));
    if (opens) {
      SharedCall.withdrawAll(record);
      affected.forEach(binding -> binding.startWaiting(record));
    }
    return () -> affected.forEach(Binding::sync);
  }

  /** Returns whether {@code of} gave this source for these arguments. Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> boolean isOf(
      Machine<A, T> machine, A args) {
    Binding<A, T> binding =
        machine.monitor.<@Nullable Binding<A, T>>compute(
            () -> machine.<Binding<A, T>>find(Binding.class));
    return binding != null && Objects.equals(binding.asked, args);
  }

  /** Returns whether it is a bound source that a clear has stopped. Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> boolean isCleared(
      Machine<A, T> machine) {
    return machine.monitor.compute(
        () -> {
          Binding<A, T> binding = machine.find(Binding.class);
          return binding != null && binding.cleared;
        });
  }

  /** Returns those that have not been let go, by their arguments. Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> Map<A, Source<A, T>> list(
      Machine<A, T> root) {
    Map<A, Source<A, T>> listed = new LinkedHashMap<>();
    for (Binding<A, T> binding : livingOf(root)) {
      if (!binding.closed) {
        listed.put(binding.asked, binding.source);
      }
    }
    return Collections.unmodifiableMap(listed);
  }

  private static <A extends @Nullable Object, T extends @Nullable Object>
      List<Binding<A, T>> livingOf(Machine<A, T> root) {
    return root.monitor.compute(
        () -> {
          BoundSources<A, T> all = root.find(BoundSources.class);
          return all == null ? Collections.<Binding<A, T>>emptyList() : all.living();
        });
  }

  private Binding<A, T> bindingOf(A args) {
    Optional<Object> key = Optional.ofNullable(args);
    while (true) {
      Handle known = byArgs.get(key);
      Binding<A, T> binding = known == null ? null : known.get();
      if (binding != null && !binding.closed) {
        return binding;
      }
      Machine<A, T> machine =
          children.boundTo(args, made -> new Binding<>(made, !children.stopsWhenUnobserved()));
      Binding<A, T> fresh =
          Objects.requireNonNull(
              root.monitor.<@Nullable Binding<A, T>>compute(
                  () -> machine.<Binding<A, T>>find(Binding.class)));
      Handle handle = root.monitor.compute(() -> enlist(key, fresh));
      if (fresh.closed
          || (known == null
              ? byArgs.putIfAbsent(key, handle) == null
              : byArgs.replace(key, known, handle))) {
        return fresh;
      }
      fresh.source.close();
    }
  }

  private Handle enlist(Optional<Object> key, Binding<A, T> binding) {
    Handle handle = new Handle(key, binding);
    handle.slot = handles.add(handle);
    binding.onUseChanged = inUse -> handle.pinned = inUse ? binding : null;
    if (root.isClosed()) {
      binding.machine.close();
    }
    return handle;
  }

  @SuppressWarnings("unchecked") // Only handles use the queue.
  private void sweep() {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      Handle handle = (Handle) gone;
      byArgs.remove(handle.key, handle);
      root.monitor.transact(
          () -> {
            Roster.Slot.leave(handle.slot);
            handle.watch.leave();
          });
    }
  }

  private List<Binding<A, T>> living() {
    List<Binding<A, T>> living = new ArrayList<>();
    for (Handle handle : handles.snapshot()) {
      Binding<A, T> binding = handle.get();
      if (binding != null) {
        living.add(binding);
      }
    }
    return living;
  }

  @Override
  public void onCleared() {
    living().forEach(binding -> binding.machine.clear());
    root.monitor.later(this::sweep);
  }

  @Override
  public void onUserChanged() {
    living().forEach(binding -> binding.machine.startOver());
  }

  @Override
  public void onClosed() {
    living().forEach(binding -> binding.machine.close());
  }

  private final class Handle extends WeakReference<Binding<A, T>> {
    final Optional<Object> key;
    final Watch<A> watch;
    Roster.@Nullable Slot<Handle> slot;

    @SuppressWarnings("unused") // It only keeps the source alive.
    @Nullable Binding<A, T> pinned;

    Handle(Optional<Object> key, Binding<A, T> binding) {
      super(binding, collected);
      this.key = key;
      this.watch = Viewer.of(binding.machine).data.watch;
    }
  }
}
