package dev.asyncstate;

import dev.asyncstate.internal.assembly.Assembly;
import dev.asyncstate.internal.assembly.Options;
import dev.asyncstate.internal.data.CacheOptions;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.paging.LoaderFollower;
import dev.asyncstate.internal.support.Check;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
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

  final Source<Load, Pages<T>> source;

  private Pager(Source<Load, Pages<T>> source) {
    this.source = source;
  }

  /** Makes a pager that keeps up to 1,000 pages. See {@link #of(Source, Object, int)}. */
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
   */
  public static <C extends @Nullable Object, T> Pager<T> of(
      Source<C, ? extends Page<? extends C, T>> loader, C firstCursor, int maxPages) {
    Check.notNull(loader, "loader").machine.options.requireProducer();
    Check.atLeast(1, maxPages, "maxPages");
    Options<Load, Pages<T>> options = new Options<>();
    Options<C, ?> loaders = Options.of(loader.machine);
    options.environment = loaders.environment;
    options.producer = context -> new PageFetch<C, T>(loader, maxPages, context).start(firstCursor);
    options.runOnSubscribe = loaders.runOnSubscribe;
    options.grace = loaders.grace;
    options.whenUnobserved = loaders.whenUnobserved;
    options.reloadOn = loaders.reloadOn;
    // Its arguments name a call and not a key: the list is one, and the library only refreshes it.
    options.bound = true;
    options.defaultArgs = Load.REFRESH;
    options.cache = CacheOptions.keepNothing();
    options.cache.key = load -> Load.class;
    Source<Load, Pages<T>> source = Assembly.source(options.freeze());
    LoaderFollower.attach(loader.machine, source);
    return new Pager<>(source);
  }

  /**
   * Loads the page after the last, or the first page if there is none yet. At the end of the list,
   * or while any page is loading, nothing happens and the returned run is Aborted as dropped.
   */
  public Run<Load, Pages<T>> loadNext() {
    return loadIf(Load.NEXT, Pages::hasNext);
  }

  /** Like {@link #loadNext()}, toward the start of the list. */
  public Run<Load, Pages<T>> loadPrevious() {
    return loadIf(Load.PREVIOUS, Pages::hasPrevious);
  }

  private Run<Load, Pages<T>> loadIf(Load load, Predicate<Pages<T>> hasMore) {
    Machine<Load, Pages<T>> machine = source.machine;
    return machine.monitor.compute(
        () -> {
          Pages<T> pages = machine.state().getData();
          if (machine.isBusy()) {
            return machine.refused(load, "a page is already loading");
          }
          if (pages != null && !hasMore.test(pages)) {
            return machine.refused(load, "the list has no more pages");
          }
          RunState<Load, Pages<T>> run = new RunState<>(machine, RunKind.RUN, load);
          machine.admit(run);
          return run;
        });
  }

  /**
   * Loads as many pages again as it holds, from the first of them, following the new cursors. The
   * old pages show until all the new ones have come. A page that was loading is superseded.
   */
  public Run<Load, Pages<T>> refresh() {
    return source.refresh();
  }

  /** Aborts a page that is loading, forgets all pages and shows Initial. */
  public void reset() {
    source.reset();
  }

  /** Closes the hook when the pager is closed; at once if it already is. */
  public Subscription onClose(AutoCloseable hook) {
    return source.onClose(hook);
  }

  @Override
  public AsyncState<Load, Pages<T>> getState() {
    return source.getState();
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<Load, Pages<T>>> listener) {
    return source.subscribe(listener);
  }

  @Override
  public Subscription subscribe(
      Executor executor, Consumer<? super AsyncState<Load, Pages<T>>> listener) {
    return source.subscribe(executor, listener);
  }

  @Override
  public CompletableFuture<AsyncState<Load, Pages<T>>> waitUntil(
      Predicate<? super AsyncState<Load, Pages<T>>> condition) {
    return source.waitUntil(condition);
  }

  /** Aborts a page that is loading and drops subscribers. The loader stays open. */
  @Override
  public void close() {
    source.close();
  }

  /** The arguments of a pager's states: which load led there. */
  public enum Load {
    /** {@link Pager#loadNext()}. */
    NEXT,
    /** {@link Pager#loadPrevious()}. */
    PREVIOUS,
    /** {@link Pager#refresh()}. */
    REFRESH
  }
}
