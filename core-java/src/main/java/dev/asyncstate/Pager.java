package dev.asyncstate;

import dev.asyncstate.internal.assembly.Assembly;
import dev.asyncstate.internal.assembly.Options;
import dev.asyncstate.internal.data.CacheOptions;
import dev.asyncstate.internal.delivery.Cell;
import dev.asyncstate.internal.delivery.NestingFuture;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.paging.LoadLog;
import dev.asyncstate.internal.paging.LoaderFollower;
import dev.asyncstate.internal.paging.Paging;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Deferred;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A list that is loaded a page at a time, by cursor. Its state is Pending while a page loads, and
 * keeps the loaded pages when one fails. Safe from any thread.
 *
 * @param <T> an item
 */
public final class Pager<T> implements LiveState<AsyncState<Pager.Load, Pages<T>>>, AutoCloseable {
  /** How many pages a pager keeps unless it is told otherwise. */
  public static final int DEFAULT_MAX_PAGES = 1_000;

  private final Source<?, Pages<T>> source;

  /** Is closed with this pager. It is the source itself where the pager has its own. */
  private final Source<?, ?> life;

  private final LoadLog<?, ?> log;
  private final AtomicBoolean followsClose = new AtomicBoolean();

  /** What a selector reads. */
  final LiveState<AsyncState<Load, Pages<T>>> view;

  /** Keeps one state of the source one state of the pager. */
  private final AtomicReference<Map.@Nullable Entry<Object, AsyncState<Load, Pages<T>>>> shown =
      new AtomicReference<>();

  private volatile @Nullable Run<?, ?> loading;

  private final Cell<Boolean> refreshing;

  /** How many calls of {@link #refresh()} have no outcome. Guarded by the cell's lock. */
  private int refreshes;

  private <A extends @Nullable Object> Pager(Source<A, Pages<T>> source, Source<?, ?> life) {
    this.source = source;
    this.life = life;
    this.log = LoadLog.of(source.machine);
    this.refreshing = new Cell<>(source.machine.options.environment, false);
    this.view = source.select(this::labelled);
  }

  /**
   * Starts a paged source whose loader is this function of the arguments and the cursor. Method
   * references give all three types: {@code Pager.from(0, api::page, Issue::id).build()}.
   */
  public static <A extends @Nullable Object, C extends @Nullable Object, T>
      SourceBuilder<A, Pages<T>> from(
          C firstCursor,
          BiFunction<A, C, ? extends CompletionStage<Page<C, T>>> fetch,
          Function<? super T, ?> identity) {
    Check.notNull(fetch, "fetch function");
    return Pager.<A, C, T>source(
        firstCursor, (context, cursor) -> fetch.apply(context.getArgs(), cursor), identity);
  }

  /** Starts a paged source with the {@link PagingPolicy#defaults() default policy}. */
  public static <A extends @Nullable Object, C extends @Nullable Object, T>
      SourceBuilder<A, Pages<T>> source(
          C firstCursor, PageLoader<A, C, T> loader, Function<? super T, ?> identity) {
    return Pager.<A, C, T>source(firstCursor, loader, identity, PagingPolicy.defaults());
  }

  /**
   * Starts a source whose value is {@link Pages}. A run loads the first page, or again those that
   * its key holds, and {@link #over} loads more. Each page has its own retries, timeout and
   * interceptors.
   *
   * @param identity gives what is equal for two copies of one item, and never null
   */
  public static <A extends @Nullable Object, C extends @Nullable Object, T>
      SourceBuilder<A, Pages<T>> source(
          C firstCursor,
          PageLoader<A, C, T> loader,
          Function<? super T, ?> identity,
          PagingPolicy policy) {
    return Pager.<A, C, T>source(
        Source.<A, Pages<T>>builder(), firstCursor, loader, identity, policy);
  }

  /** Gives the paged producer to a builder that has none, such as a registry's, and returns it. */
  public static <A extends @Nullable Object, C extends @Nullable Object, T>
      SourceBuilder<A, Pages<T>> source(
          SourceBuilder<A, Pages<T>> builder,
          C firstCursor,
          PageLoader<A, C, T> loader,
          Function<? super T, ?> identity,
          PagingPolicy policy) {
    Check.notNull(builder, "builder");
    Check.notNull(loader, "loader");
    Paging<Pages<T>, T> paging =
        Pager.<T>paging(
            firstCursor, Check.notNull(identity, "identity"), Check.notNull(policy, "policy"));
    return builder.paged(
        paging,
        attempt -> {
          C cursor = Deferred.<C>cast(Paging.cursorOf(attempt));
          CompletionStage<? extends Page<? extends C, T>> stage =
              Check.notNull(loader.load(attempt, cursor), "The CompletionStage of a page loader");
          stage.<Boolean>handle(
              (page, error) -> {
                if (error == null) {
                  paging.complete(attempt, cursor, page);
                } else {
                  attempt.fail(error);
                }
                return true;
              });
          attempt.own(stage);
        });
  }

  private static <T> Paging<Pages<T>, T> paging(
      @Nullable Object firstCursor,
      @Nullable Function<? super T, ?> identity,
      PagingPolicy policy) {
    return new Paging<Pages<T>, T>(
        firstCursor,
        identity,
        policy.maxPages,
        policy.refreshesFirstOnly,
        Pages::new,
        pages -> pages.list);
  }

  /**
   * Makes a pager for the list that a paged source shows, most often {@code lists.of(args)}. It
   * holds no pages of its own, so all pagers over one key show the same.
   *
   * @throws IllegalArgumentException if the source was not made by {@code Pager.source}
   */
  public static <A extends @Nullable Object, T> Pager<T> over(Source<A, Pages<T>> source) {
    Options<A, Pages<T>> options = Options.of(Check.notNull(source, "source").machine);
    if (options.paging == null) {
      throw new IllegalArgumentException("Pager.over needs a source that Pager.source made");
    }
    return new Pager<>(source, Assembly.bare(options.environment));
  }

  /**
   * Makes a pager that keeps up to 1,000 pages. See {@link #of(Source, Object, int)}.
   *
   * @deprecated Its list is in no cache, so no mutation or other screen reaches it, and an item
   *     that two pages hold shows twice. Use {@link #source(Object, PageLoader, Function)} and
   *     {@link #over}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // The overload that it calls is deprecated too.
  public static <C extends @Nullable Object, T> Pager<T> of(
      Source<C, ? extends Page<? extends C, T>> loader, C firstCursor) {
    return Pager.<C, T>of(loader, firstCursor, DEFAULT_MAX_PAGES);
  }

  /**
   * Makes a pager that gets each page by refreshing the loader with its cursor: with the loader's
   * retries and timeout, and past its cache. Give each pager its own loader, or its own lane of
   * one. Invalidating, resetting, clearing or closing the loader does the same to the pager, which
   * also follows the loader's options for subscribers and signals.
   *
   * @param maxPages past this, loading at one end drops a page at the other
   * @deprecated Its list is in no cache, so no mutation or other screen reaches it, and an item
   *     that two pages hold shows twice. Use {@link #source(Object, PageLoader, Function)} and
   *     {@link #over}.
   */
  @Deprecated
  public static <C extends @Nullable Object, T> Pager<T> of(
      Source<C, ? extends Page<? extends C, T>> loader, C firstCursor, int maxPages) {
    Check.notNull(loader, "loader").machine.options.requireProducer();
    Paging<Pages<T>, T> paging =
        Pager.<T>paging(firstCursor, null, PagingPolicy.defaults().maxPages(maxPages));
    Options<Load, Pages<T>> options = new Options<>();
    Options<C, ?> loaders = Options.of(loader.machine);
    options.environment = loaders.environment;
    options.paging = paging;
    options.producer =
        attempt -> {
          C cursor = Deferred.<C>cast(Paging.cursorOf(attempt));
          Run<C, ? extends Page<? extends C, T>> run = loader.refresh(cursor);
          attempt.onAbort(run::abort);
          run.subscribe(
              outcome ->
                  outcome
                      .onSuccess(page -> paging.complete(attempt, cursor, page))
                      .onFailure(attempt::fail)
                      .onAborted(aborted -> attempt.abort()));
        };
    options.runOnSubscribe = loaders.runOnSubscribe;
    options.grace = loaders.grace;
    options.whenUnobserved = loaders.whenUnobserved;
    options.reloadOn = loaders.reloadOn;
    // The list is one, and the library only refreshes it.
    options.bound = true;
    options.defaultArgs = Load.REFRESH;
    options.cache = CacheOptions.keepNothing();
    Source<Load, Pages<T>> source = Assembly.source(options.freeze());
    LoaderFollower.attach(loader.machine, source);
    return new Pager<>(source, source);
  }

  /**
   * Loads the page after the last, or the first page if there is none yet. At the end of the list,
   * or while any page is loading, nothing happens and the returned run is Aborted as dropped.
   */
  public Run<Load, Pages<T>> loadNext() {
    return load(source.machine, Load.NEXT);
  }

  /** Like {@link #loadNext()}, toward the start of the list. */
  public Run<Load, Pages<T>> loadPrevious() {
    return load(source.machine, Load.PREVIOUS);
  }

  private <A extends @Nullable Object> Run<Load, Pages<T>> load(
      Machine<A, Pages<T>> machine, Load load) {
    if (life.isClosed()) {
      return new PagerRun<>(closedRun(machine), load);
    }
    if (load == Load.REFRESH) {
      return new PagerRun<>(Paging.refresh(machine), load);
    }
    Options<A, Pages<T>> options = Options.of(machine);
    RunState<A, Pages<T>> run =
        Objects.requireNonNull(options.paging)
            .load(machine, Objects.requireNonNull(options.extendPipeline), load);
    if (run.kind == RunKind.EXTEND) {
      loading = run;
    }
    return new PagerRun<>(run, load);
  }

  private <A extends @Nullable Object> Run<A, Pages<T>> closedRun(Machine<A, Pages<T>> machine) {
    return machine.monitor.compute(
        () -> machine.refused(machine.options.defaultArgs(), AbortReason.CLOSED, null));
  }

  /**
   * Loads as many pages again as it holds, from the first of them, following the new cursors, or
   * {@link PagingPolicy#refreshFirstPageOnly() only the first}. The old pages show until all the
   * new ones have come. A page that was loading is superseded.
   */
  public Run<Load, Pages<T>> refresh() {
    countRefreshes(1);
    Run<Load, Pages<T>> run = load(source.machine, Load.REFRESH);
    run.subscribe(outcome -> countRefreshes(-1));
    return run;
  }

  private void countRefreshes(int change) {
    refreshing.monitor.transact(
        () -> {
          refreshes += change;
          if (refreshing.getState() != (refreshes > 0)) {
            refreshing.publish(refreshes > 0);
          }
        });
  }

  /**
   * Returns whether a call of this pager's {@link #refresh()} is under way, as that changes: for
   * the indicator of a pull. A first load, a {@link #retry()} and a reload by an invalidation or a
   * signal do not count.
   */
  public LiveState<Boolean> refreshing() {
    return refreshing;
  }

  /** Repeats the call that has failed or was aborted. In any other state it refreshes. */
  public Run<Load, Pages<T>> retry() {
    AsyncState<Load, Pages<T>> state = getState();
    Load unfinished = state.isFailure() || state.isAborted() ? state.getArgs() : null;
    return load(source.machine, unfinished == null ? Load.REFRESH : unfinished);
  }

  /** Aborts a page that is loading, and resets the source to Initial. Its cache stays. */
  public void reset() {
    if (!life.isClosed()) {
      source.reset();
    }
  }

  /** Closes the hook when the pager or its source is closed; at once if it already is. */
  public Subscription onClose(AutoCloseable hook) {
    // Not before it is needed, so that a source does not hold each pager that was made over it.
    if (life != source && followsClose.compareAndSet(false, true)) {
      life.onClose(source.onClose(life));
    }
    return life.onClose(hook);
  }

  private AsyncState<Load, Pages<T>> labelled(AsyncState<?, Pages<T>> state) {
    while (true) {
      Map.Entry<Object, AsyncState<Load, Pages<T>>> last = shown.get();
      if (last != null && last.getKey() == state) {
        return last.getValue();
      }
      AsyncState<Load, Pages<T>> made = state.withArgs(log.loadOf(state.getVersion()));
      if (state != source.getState()
          || shown.compareAndSet(last, new AbstractMap.SimpleImmutableEntry<>(state, made))) {
        return made;
      }
    }
  }

  @Override
  public AsyncState<Load, Pages<T>> getState() {
    return labelled(source.getState());
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<Load, Pages<T>>> listener) {
    Check.notNull(listener, "listener");
    return untilClosed(source.subscribe(state -> listener.accept(labelled(state))));
  }

  @Override
  public Subscription subscribe(
      Executor executor, Consumer<? super AsyncState<Load, Pages<T>>> listener) {
    Check.notNull(listener, "listener");
    return untilClosed(source.subscribe(executor, state -> listener.accept(labelled(state))));
  }

  private Subscription untilClosed(Subscription subscription) {
    if (life == source) {
      return subscription;
    }
    Subscription hook = life.onClose(subscription);
    return () -> {
      hook.close();
      subscription.close();
    };
  }

  @Override
  public CompletableFuture<AsyncState<Load, Pages<T>>> waitUntil(
      Predicate<? super AsyncState<Load, Pages<T>>> condition) {
    Check.notNull(condition, "condition");
    CompletableFuture<? extends AsyncState<?, Pages<T>>> inner =
        source.waitUntil(state -> condition.test(labelled(state)));
    CompletableFuture<AsyncState<Load, Pages<T>>> reached = new NestingFuture<>();
    var unused =
        inner.whenComplete(
            (state, error) -> {
              if (error == null) {
                reached.complete(labelled(state));
              } else {
                reached.completeExceptionally(error);
              }
            });
    Subscription stop = untilClosed(() -> inner.cancel(false));
    var unusedToo = reached.whenComplete((state, error) -> stop.close());
    return reached;
  }

  /**
   * Aborts a page that this pager is loading and drops its subscribers. The loader, or the source
   * that it is over, stays open.
   */
  @Override
  public void close() {
    life.close();
    Run<?, ?> run = loading;
    if (run != null) {
      run.abort();
    }
  }

  /** The arguments of a pager's states: which load led there. */
  public enum Load {
    /** {@link Pager#loadNext()}. */
    NEXT,
    /** {@link Pager#loadPrevious()}. */
    PREVIOUS,
    /** {@link Pager#refresh()}, or any other load of the whole list. */
    REFRESH
  }
}
