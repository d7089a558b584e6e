package dev.asyncstate.internal.paging;

import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Run;
import dev.asyncstate.StreamContext;
import dev.asyncstate.internal.attempts.Attempt;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.keyed.Continuation;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Deferred;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What makes a source a paged one. Its producer loads one page, and gives it as a list of one page.
 * The stages here join such lists, so each page has its own retries, timeout and interceptors.
 *
 * @param <V> the source's value, which wraps a {@link PageList}
 * @param <T> an item
 */
public final class Paging<V extends @Nullable Object, T> {
  final @Nullable Object firstCursor;
  public final int maxPages;
  public final boolean refreshesFirstOnly;
  public final Function<PageList<T>, V> wrap;
  private final Function<V, PageList<T>> unwrap;
  private final @Nullable Function<? super T, ?> identity;

  public Paging(
      @Nullable Object firstCursor,
      @Nullable Function<? super T, ?> identity,
      int maxPages,
      boolean refreshesFirstOnly,
      Function<PageList<T>, V> wrap,
      Function<V, PageList<T>> unwrap) {
    this.firstCursor = firstCursor;
    this.identity = identity;
    this.maxPages = maxPages;
    this.refreshesFirstOnly = refreshesFirstOnly;
    this.wrap = wrap;
    this.unwrap = unwrap;
  }

  /** Returns the cursor of the page that the attempt is to load. */
  public static @Nullable Object cursorOf(Attempt<?, ?> attempt) {
    return ((PageRequest) Objects.requireNonNull(attempt.producerNote())).cursor;
  }

  /** Ends the attempt with the page that it loaded. */
  public void complete(
      StreamContext<?, V> attempt, @Nullable Object cursor, @Nullable Page<?, T> page) {
    V value;
    try {
      value =
          wrap.apply(
              PageList.of(identity, cursor, Check.notNull(page, "The page of a pager's loader")));
    } catch (Throwable broken) {
      attempt.fail(broken);
      return;
    }
    attempt.complete(value);
  }

  /** Runs user code. */
  public PageList<T> open(@Nullable Object data) {
    V value = Deferred.<V>cast(Check.notNull(data, "The value of a paged source"));
    return unwrap.apply(value).identifiedBy(identity);
  }

  /** Gives the source's identity of items to a value that was decoded. */
  @SuppressWarnings("ReferenceEquality") // The same list had its identity already.
  public V revive(Object data) {
    PageList<T> list = open(data);
    V value = Deferred.<V>cast(data);
    return unwrap.apply(value) == list ? value : wrap.apply(list);
  }

  /** Returns the stage that loads the first page, or all that are held. */
  public <A extends @Nullable Object> Stage<A, V> reloading(Stage<A, V> onePage) {
    return call -> new Reload<>(this, call, onePage).begin();
  }

  /** Returns the stage that adds one page to those that are held. */
  public <A extends @Nullable Object> Stage<A, V> extending(Stage<A, V> onePage) {
    return call -> {
      PageRequest request = PageRequest.of(call.origin());
      return Continuation.start(call, onePage, (held, page) -> extend(held, page, request));
    };
  }

  private V extend(@Nullable Object held, @Nullable Object page, PageRequest request) {
    PageList<T> list = open(held);
    boolean atEnd = request.load == Pager.Load.NEXT;
    // Another source that shows this key may have been quicker.
    boolean adjoins = list.hasMore(atEnd) && Objects.equals(list.beyond(atEnd), request.cursor);
    return wrap.apply(adjoins ? list.join(open(page), atEnd, maxPages) : list);
  }

  /** Starts a pager's run toward one end of the list. Call outside the lock. */
  public <A extends @Nullable Object> RunState<A, V> load(
      Machine<A, V> machine, Stage<A, V> extending, Pager.Load load) {
    boolean atEnd = load == Pager.Load.NEXT;
    while (true) {
      Position<A> seen = machine.monitor.compute(() -> new Position<A>(machine));
      PageList<T> held =
          seen.data.isLoaded() && !seen.data.isOfOtherKey(seen.args, seen.payload)
              ? open(seen.data.<@Nullable Object>get())
              : null;
      RunState<A, V> started =
          machine.monitor.<@Nullable RunState<A, V>>compute(
              () -> {
                if (machine.isBusy()) {
                  return machine.refused(seen.args, "a page is already loading");
                }
                if (!seen.holds(machine)) {
                  return null;
                }
                if (held != null && !held.hasMore(atEnd)) {
                  return machine.refused(seen.args, "the list has no more pages");
                }
                RunState<A, V> run =
                    new RunState<>(machine, held == null ? RunKind.RUN : RunKind.EXTEND, seen.args);
                run.producerNote = new PageRequest(load, held == null ? null : held.beyond(atEnd));
                if (held == null) {
                  machine.admit(run);
                } else {
                  // Past the gates: after a wait, its cursor might be that of another list.
                  machine.admit(run, admitted -> machine.start(run, extending));
                }
                return run;
              });
      if (started != null) {
        return started;
      }
    }
  }

  /** Starts a pager's refresh, which is a first load if the source has had no run. */
  public static <A extends @Nullable Object, V extends @Nullable Object> Run<A, V> refresh(
      Machine<A, V> machine) {
    return machine.monitor.compute(
        () -> {
          RunState<A, V> run =
              new RunState<>(machine, RunKind.REFRESH, new Position<A>(machine).args);
          machine.admit(run);
          return run;
        });
  }

  /** A source's key and data at one moment, to be compared outside the lock. */
  private static final class Position<A extends @Nullable Object> {
    final A args;
    final Map<String, Object> payload;
    final Value<A> data;

    Position(Machine<A, ?> machine) {
      RunState<A, ?> latest = machine.latest();
      data = machine.confirmed();
      payload = machine.payload();
      if (latest != null && !machine.options.bound) {
        args = latest.getArgs();
      } else {
        args =
            data.isLoaded() && !machine.options.bound
                ? Deferred.<A>cast(data.args)
                : machine.options.defaultArgs();
      }
    }

    @SuppressWarnings("ReferenceEquality") // Comparing keys would run user code.
    boolean holds(Machine<A, ?> machine) {
      Position<A> now = new Position<>(machine);
      return args == now.args && payload == now.payload && data == now.data;
    }
  }
}
