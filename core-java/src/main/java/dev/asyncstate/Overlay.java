package dev.asyncstate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The optimistic writes of one source, as layers over its confirmed data.
 *
 * <p>Layers keep the order in which they were written. A confirmed layer is folded into the data
 * only when none below it is still open, so replies may come in any order. Layers are user code:
 * under the machine's lock they are only wrapped in a {@link Deferred}.
 */
final class Overlay<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private static final int MAX_LAYERS = 1_000;

  private final Machine<A, T> machine;

  // Guarded by the machine's lock.
  private final List<Layer> layers = new ArrayList<>();
  private @Nullable Object confirmed;
  private @Nullable A confirmedArgs;
  private AsyncState<A, T> lastConfirmed;

  /** Layers folded in since the owner started. Its result may predate them. */
  private final List<Layer> missedByOwner = new ArrayList<>();

  private Overlay(Machine<A, T> machine) {
    this.machine = machine;
    this.confirmed = machine.state().rawData;
    this.confirmedArgs = machine.state().args;
    this.lastConfirmed = machine.state();
  }

  static <A extends @Nullable Object, T extends @Nullable Object, R extends @Nullable Object>
      CompletableFuture<R> write(
          Machine<A, T> machine,
          Function<@Nullable T, ? extends T> change,
          Callable<? extends CompletionStage<? extends R>> commit,
          List<Source<?, ?>> outdated) {
    CompletableFuture<R> result = new CompletableFuture<>();
    Overlay<A, T>.Layer layer;
    CompletionStage<? extends R> reply;
    try {
      layer = machine.monitor.compute(() -> of(machine).add(change));
    } catch (AbortedException refused) {
      result.completeExceptionally(refused);
      return result;
    }
    try {
      reply = Check.notNull(commit.call(), "The CompletionStage of a commit");
    } catch (Throwable error) {
      layer.resolve(false, () -> result.completeExceptionally(Errors.disarm(Errors.unwrap(error))));
      return result;
    }
    reply.<Boolean>handle(
        (value, error) -> {
          layer.resolve(
              error == null,
              () -> {
                if (error != null) {
                  result.completeExceptionally(Errors.disarm(Errors.unwrap(error)));
                  return;
                }
                outdated.forEach(
                    source -> machine.options.environment.runSafely(source::invalidate));
                result.complete(value);
              });
          return true;
        });
    return result;
  }

  private static <A extends @Nullable Object, T extends @Nullable Object> Overlay<A, T> of(
      Machine<A, T> machine) {
    if (machine.isClosed()) {
      throw new AbortedException(AbortReason.CLOSED, "the write was not sent");
    }
    Overlay<A, T> overlay = machine.overlay;
    if (overlay == null) {
      overlay = new Overlay<>(machine);
      machine.overlay = overlay;
      machine.attach(overlay);
    }
    return overlay;
  }

  private Layer add(Function<@Nullable T, ? extends T> change) {
    if (layers.size() == MAX_LAYERS) {
      throw new AbortedException(
          AbortReason.DROPPED, MAX_LAYERS + " optimistic writes are still unconfirmed");
    }
    Layer layer = new Layer(change, machine.state());
    layers.add(layer);
    machine.hold(1);
    show();
    return layer;
  }

  @Nullable Object confirmed() {
    return confirmed;
  }

  /** Returns the state whose version and timestamp belong to the confirmed data. */
  AsyncState<A, T> lastConfirmed() {
    return lastConfirmed;
  }

  /** Returns the state to publish in place of this one. */
  AsyncState<A, T> cover(AsyncState<A, T> next) {
    lastConfirmed = next;
    if (next.rawData == machine.state().rawData && !next.isSuccess()) {
      return next;
    }
    confirmedArgs = next.args;
    confirmed =
        machine.owner() == null ? next.rawData : apply(missedByOwner, next.rawData, next.args);
    if (next.isSuccess()) {
      missedByOwner.clear();
    }
    Object shown = apply(layers, confirmed, next.args);
    return shown == next.rawData ? next : next.<T>copy(shown, next.version, next.epochMillis);
  }

  private void show() {
    machine.showData(apply(layers, confirmed, machine.state().args));
  }

  private @Nullable Object apply(List<Layer> stack, @Nullable Object base, @Nullable A shownArgs) {
    if (stack.isEmpty()) {
      return base;
    }
    List<Layer> fixed = new ArrayList<>(stack);
    A baseArgs = confirmedArgs;
    Deferred result =
        new Deferred(
            () -> {
              Object data = Deferred.<@Nullable Object>resolve(base);
              for (Layer layer : fixed) {
                if (layer.belongsTo(baseArgs) || layer.belongsTo(shownArgs)) {
                  data = layer.applyTo(data);
                }
              }
              return data;
            });
    // Left unread, one Deferred would wrap the next without end.
    machine.monitor.later(result::force);
    return result;
  }

  /** Runs in the delivery queue, so one thread at a time, and outside the lock. */
  private void foldConfirmedLayers() {
    while (true) {
      Layer bottom =
          machine.monitor.<@Nullable Layer>compute(
              () -> !layers.isEmpty() && layers.get(0).accepted ? layers.get(0) : null);
      if (bottom == null) {
        return;
      }
      // The cache first: once the layer is gone, a hit on the old entry would undo the write.
      CacheLink<A, T> link = machine.cacheLink;
      if (link != null) {
        machine.options.environment.runSafely(
            () ->
                link.store.amend(
                    link.store.keyOf(bottom.args, bottom.payload), link, bottom::applyTo));
      }
      machine.monitor.transact(() -> fold(bottom));
    }
  }

  private void fold(Layer bottom) {
    if (!layers.remove(bottom)) {
      return;
    }
    RunState<A, T> owner = machine.owner();
    if (owner != null && owner.getOutcome() == null) {
      missedByOwner.add(bottom);
    }
    // With no data, and a change that only threw, there is no value to call a Success.
    if (confirmed != null || bottom.gaveValue) {
      confirmed = apply(Collections.singletonList(bottom), confirmed, machine.state().args);
      machine.confirmData(confirmed);
      lastConfirmed = machine.state();
    }
    machine.hold(-1);
  }

  @Override
  public void onRunStarted(RunState<A, T> run) {
    missedByOwner.clear();
  }

  @Override
  public void onReset() {
    machine.hold(-layers.size());
    layers.clear();
    missedByOwner.clear();
  }

  private final class Layer {
    private final Function<@Nullable T, ? extends T> change;

    /** Written before any run, so it belongs to whatever is loaded first. */
    private final boolean anyArgs;

    final A args;
    final Map<String, Object> payload = machine.payload();

    /** Guarded by the machine's lock. */
    boolean accepted;

    volatile boolean gaveValue;

    Layer(Function<@Nullable T, ? extends T> change, AsyncState<A, T> shown) {
      this.change = change;
      this.anyArgs = shown.args == null;
      this.args = shown.args == null ? machine.options.defaultArgs() : shown.args;
    }

    boolean belongsTo(@Nullable A dataArgs) {
      return anyArgs || Objects.equals(args, dataArgs);
    }

    @Nullable Object applyTo(@Nullable Object data) {
      return machine.options.environment.<@Nullable Object>askSafely(
          () -> {
            T value = change.apply(Deferred.<T>resolve(data));
            gaveValue = true;
            return value;
          },
          data);
    }

    void resolve(boolean accept, Runnable afterwards) {
      machine.monitor.transact(
          () -> {
            accepted = accept;
            if (!accept && layers.remove(this)) {
              show();
              machine.hold(-1);
            }
            machine.monitor.inOrder(Overlay.this::foldConfirmedLayers);
            machine.monitor.inOrder(afterwards);
          });
    }
  }
}
