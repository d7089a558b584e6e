package dev.asyncstate.benchmarks;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.PagingPolicy;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

/** One operation among many items, to show that its cost does not grow with their number. */
final class Scale {
  private Scale() {}

  private static SourceBuilder<Integer, Integer> echo() {
    return Source.<Integer, Integer>builder().sync(context -> context.getArgs());
  }

  /** A new lane runs, which evicts the oldest. */
  static final class Lanes extends Workload {
    private final Source<Integer, Integer> source;
    private int key;

    Lanes(int count) {
      source = echo().keepIdleLanes(count, Duration.ofDays(1)).build();
      while (key < count) {
        step();
      }
    }

    @Override
    protected void step() {
      receive(source.lane(key).run(key++).getOutcome());
    }
  }

  /** A new key runs, which evicts the oldest entry, and an old key is invalidated. */
  static final class Entries extends Workload {
    private final Source<Integer, Integer> source;
    private int key;

    Entries(int count) {
      source =
          echo().cache(CachePolicy.<Integer, Integer>builder().maximumSize(count).build()).build();
      while (key < count) {
        step();
      }
    }

    @Override
    protected void step() {
      source.invalidate(key - 100);
      receive(source.run(key++).getOutcome());
    }
  }

  /** A page of 50 is appended to a cached list, whose cap then drops the first page. */
  static final class Appends extends Workload {
    private static final int PAGE = 50;
    private final Pager<Long> pager;

    Appends(int items) {
      pager =
          Pager.over(
              Pager.<String, Long, Long>source(
                      0L,
                      (context, from) ->
                          CompletableFuture.completedFuture(
                              new Page<>(
                                  LongStream.range(from, from + PAGE).boxed().toList(),
                                  from + PAGE)),
                      item -> item,
                      PagingPolicy.defaults().maxPages(items / PAGE))
                  .cache(CachePolicy.builder().build())
                  .build()
                  .of("all"));
      pager.subscribe(this::receive);
      for (int page = 1; page < items / PAGE; page++) {
        step();
      }
    }

    @Override
    protected void step() {
      last = pager.loadNext().getOutcome();
    }
  }

  /** One poll falls due, on virtual time, with every other poller's timer waiting. */
  static final class Pollers extends Workload {
    private static final Duration APART = Duration.ofMillis(1);
    private final VirtualTime time = new VirtualTime();

    Pollers(int count) {
      SourceBuilder<Integer, Integer> builder = echo().scheduler(time);
      for (int i = 0; i < count; i++) {
        Source<Integer, Integer> source = builder.build();
        source.subscribe(this::receive);
        source.poll(i, APART.multipliedBy(count));
        step();
      }
    }

    @Override
    protected void step() {
      time.advanceBy(APART);
    }
  }
}
