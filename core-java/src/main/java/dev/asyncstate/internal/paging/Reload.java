package dev.asyncstate.internal.paging;

import dev.asyncstate.AbortReason;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.keyed.WatchingCall;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call for a whole list: it loads as many pages as its key holds, one after the other, and
 * reports them at once. Pages are joined outside the lock, as that runs user code.
 */
final class Reload<A extends @Nullable Object, V extends @Nullable Object, T>
    extends ForwardingCall<A, V> {
  private final Paging<V, T> paging;
  private final Stage<A, V> onePage;

  // Guarded by the lock.
  private boolean cancelled;

  // Touched by one step at a time, each begun by the one before.
  private int wanted = 1;
  private @Nullable Trail trail;
  private @Nullable PageList<T> loaded;
  private @Nullable Value<A> firstReply;

  Reload(Paging<V, T> paging, Call<A, V> outer, Stage<A, V> onePage) {
    super(outer);
    this.paging = paging;
    this.onePage = onePage;
  }

  Work begin() {
    Entry<A> entry = outer instanceof WatchingCall<A, V> shared ? shared.record().entry : null;
    Value<A> own = origin().machine.confirmed();
    step(() -> plan(own, entry));
    return this;
  }

  private Runnable plan(Value<A> own, @Nullable Entry<A> entry) {
    Value<A> held =
        own.isLoaded() && !own.isOfOtherKey(origin().getArgs(), origin().payload) ? own : entry;
    if (held == null || paging.refreshesFirstOnly) {
      return () -> fetch(paging.firstCursor);
    }
    PageList<T> list = paging.open(held.<@Nullable Object>get());
    wanted = Math.min(list.pageCount(), paging.maxPages);
    trail = list.trail;
    return () -> fetch(list.leaf(0).cursor);
  }

  private void fetch(@Nullable Object cursor) {
    PageRequest.of(origin()).cursor = cursor;
    inner = onePage.start(this);
  }

  @Override
  public void onValue(Value<A> reply, boolean last) {
    step(() -> take(reply));
  }

  private Runnable take(Value<A> reply) {
    PageList<T> page = paging.open(reply.<@Nullable Object>get());
    PageList<T> list =
        loaded == null ? page.below(trail) : loaded.join(page, true, paging.maxPages);
    loaded = list;
    // A list is as old as its oldest page.
    Value<A> first = firstReply == null ? reply : firstReply;
    firstReply = first;
    if (--wanted > 0 && list.hasMore(true)) {
      return () -> fetch(list.beyond(true));
    }
    Value<A> whole = first.withData(paging.wrap.apply(list));
    return () -> outer.onValue(whole, true);
  }

  /** Asks outside the lock what to do next, and does that under it. */
  private void step(Supplier<Runnable> decide) {
    monitor()
        .later(
            () -> {
              Runnable action = orFailure(decide);
              monitor()
                  .transact(
                      () -> {
                        if (!cancelled) {
                          action.run();
                        }
                      });
            });
  }

  private Runnable orFailure(Supplier<Runnable> decide) {
    try {
      return decide.get();
    } catch (Throwable error) {
      return () -> outer.onError(error);
    }
  }

  @Override
  public void cancel(AbortReason reason) {
    cancelled = true;
    super.cancel(reason);
  }
}
