package dev.asyncstate.internal.selectors;

import dev.asyncstate.AbortReason;
import dev.asyncstate.LiveState;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Selectors;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.ExecutorSubscriber;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.delivery.Subscriber;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.support.Deferred;
import dev.asyncstate.internal.support.Errors;
import dev.asyncstate.internal.support.Roster;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A selector. Reads compute it from the roots' current states. While it is observed it also follows
 * the states that those roots deliver, one at a time, in its own delivery queue.
 */
public final class Derived<S extends @Nullable Object> implements LiveState<S> {
  private final Function<? super Selectors.Reader, ? extends S> function;
  private final BiPredicate<? super S, ? super S> same;
  private final Mailbox<S> mailbox =
      new Mailbox<>(new Monitor(new Environment(Scheduler.system(), this::report)));

  /** Benign race: threads may compute the same result twice. */
  private volatile @Nullable Result<S> memo;

  // Touched only by tasks in the mailbox's queue, which run one at a time.
  private final Map<LiveState<?>, Upstream> upstreams = new HashMap<>(2);
  private final Set<Subscriber<S>> subscribers = new LinkedHashSet<>();
  private final Roster<CompletableFuture<S>> waits = new Roster<>();
  private @Nullable Result<S> shown;

  /** Whether a subscriber came after a clear, and has been given no result yet. */
  private boolean someoneWaits;

  public Derived(
      Function<? super Selectors.Reader, ? extends S> function,
      BiPredicate<? super S, ? super S> same) {
    this.function = function;
    this.same = same;
  }

  @Override
  public S getState() {
    return evaluate(new Reading(new HashMap<>(2))).get();
  }

  Result<S> evaluate(Reading outer) {
    Result<S> known = memo;
    Result<S> last = known == null || known.predatesAClear() ? null : known;
    if (last != null && outer.agreesWith(last.inputs)) {
      return last;
    }
    Reading reading = outer.nested();
    Result<S> result;
    try {
      S value = function.apply(reading);
      boolean unchanged = last != null && last.error == null && same.test(last.get(), value);
      result = new Result<>(reading, last != null && unchanged ? last.value : value, null);
    } catch (Reading.TooDeep tooDeep) {
      throw tooDeep; // It is the outermost selector that fails. This one may be fine on its own.
    } catch (Throwable error) {
      reading.environment().report(error);
      result =
          last == null || last.error != null
              ? new Result<>(reading, null, error)
              : new Result<>(reading, last.value, null);
    }
    memo = result;
    return result;
  }

  private void report(Throwable error) {
    Result<S> last = memo;
    (last == null ? Environment.DEFAULT : last.environment).report(error);
  }

  @Override
  public Subscription subscribe(Consumer<? super S> listener) {
    return add(new Subscriber<>(mailbox.monitor.environment, listener, this::remove));
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super S> listener) {
    return add(
        new ExecutorSubscriber<>(mailbox.monitor.environment, executor, listener, this::remove));
  }

  @Override
  public CompletableFuture<S> waitUntil(Predicate<? super S> condition) {
    CompletableFuture<S> reached = LiveState.super.waitUntil(condition);
    if (!reached.isDone()) {
      inTurn(
          () -> {
            Roster.Slot<CompletableFuture<S>> slot = waits.add(reached);
            var unused =
                reached.whenComplete((state, error) -> inTurn(() -> Roster.Slot.leave(slot)));
            watchForClose();
          });
    }
    return reached;
  }

  private void watchForClose() {
    if (waits.size() > 0) {
      upstreams.forEach((root, upstream) -> upstream.watchForClose(root));
    }
  }

  private Subscription add(Subscriber<S> subscriber) {
    inTurn(
        () -> {
          if (subscribers.isEmpty()) {
            recompute();
          }
          subscribers.add(subscriber);
          if (shown != null && !shown.predatesAClear()) {
            subscriber.accept(shown.get());
          } else {
            someoneWaits = true;
          }
        });
    return subscriber;
  }

  private void remove(Subscriber<S> subscriber) {
    inTurn(
        () -> {
          if (subscribers.remove(subscriber) && subscribers.isEmpty()) {
            followOnly(Collections.emptyMap());
            shown = null;
          }
        });
  }

  private void inTurn(Runnable task) {
    mailbox.monitor.transact(() -> mailbox.inOrder(task));
  }

  private void recompute() {
    Map<LiveState<?>, @Nullable Object> moment = new HashMap<>(upstreams.size());
    upstreams.forEach((root, upstream) -> moment.put(root, upstream.state));
    Result<S> result = evaluate(new Reading(moment));
    followOnly(result.inputs);
    Result<S> before = shown;
    if (result.error != null) {
      return;
    }
    if (before != null
        && !before.predatesAClear()
        && (before.value == result.value || same.test(before.get(), result.get()))) {
      // It stands for the roots that it reads now, any of which may be cleared next.
      shown =
          before.clears == result.clears && before.inputs.keySet().equals(result.inputs.keySet())
              ? before
              : result;
      return;
    }
    shown = result;
    if (before != null && !someoneWaits && Objects.equals(before.value, result.value)) {
      return;
    }
    someoneWaits = false;
    subscribers.forEach(subscriber -> subscriber.accept(result.get()));
  }

  private void followOnly(Map<LiveState<?>, @Nullable Object> inputs) {
    for (LiveState<?> root : new ArrayList<>(upstreams.keySet())) {
      if (!inputs.containsKey(root)) {
        Objects.requireNonNull(upstreams.remove(root)).close();
      }
    }
    inputs.forEach(
        (root, state) -> {
          if (!upstreams.containsKey(root)) {
            upstreams.put(root, new Upstream(root, state));
          }
        });
    watchForClose();
  }

  /** One root that is being followed, and the last state that it delivered. */
  private final class Upstream {
    private final Subscription subscription;
    private @Nullable Subscription closeHook;
    @Nullable Object state;

    Upstream(LiveState<?> root, @Nullable Object current) {
      state = current;
      subscription = root.subscribe(next -> inTurn(() -> take(root, next)));
    }

    void watchForClose(LiveState<?> root) {
      if (closeHook == null && root instanceof Source<?, ?> source) {
        closeHook = source.onClose(() -> inTurn(() -> failWaits(root)));
      }
    }

    private void failWaits(LiveState<?> root) {
      closeHook = null;
      if (upstreams.get(root) == this) {
        for (CompletableFuture<S> wait : waits.snapshot()) {
          wait.completeExceptionally(Bridge.get().abortedException(AbortReason.CLOSED, null));
        }
      }
    }

    void close() {
      subscription.close();
      if (closeHook != null) {
        closeHook.close();
      }
    }

    private void take(LiveState<?> root, @Nullable Object next) {
      if (upstreams.get(root) == this && next != state) {
        state = next;
        recompute();
      }
    }
  }

  /** A value and the root states that gave it. It has an error only if there never was a value. */
  static final class Result<S extends @Nullable Object> {
    final Map<LiveState<?>, @Nullable Object> inputs;
    private final Environment environment;
    private final long clears;
    private final @Nullable Object value;
    private final @Nullable Throwable error;

    private Result(Reading reading, @Nullable Object value, @Nullable Throwable error) {
      this.inputs = reading.used;
      this.environment = reading.environment();
      this.clears = Reading.clearCount(inputs.keySet());
      this.value = value;
      this.error = error;
    }

    boolean predatesAClear() {
      return clears != Reading.clearCount(inputs.keySet());
    }

    S get() {
      if (error != null) {
        throw Errors.rethrow(error);
      }
      return Deferred.<S>cast(value);
    }
  }
}
