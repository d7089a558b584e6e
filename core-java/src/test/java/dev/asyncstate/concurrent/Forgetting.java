package dev.asyncstate.concurrent;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.ForkOption;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.Validate;

/**
 * A cache in front of a counter that rises just before each invalidate and clear, so a value tells
 * which of them it was read before. Holder 0 is the source, 1 a fork that shares its cache, and the
 * others are lanes, of which only one may idle. Lane 4 is kept in hand when it is evicted.
 */
public final class Forgetting {
  static final int HOLDERS = 5;
  private static final String KEY = "key";

  private final Faults faults = new Faults();
  private final AtomicInteger backend = new AtomicInteger();
  private final Queue<Runnable> replies = new ConcurrentLinkedQueue<>();

  // Lesser values were read before an invalidate, or a clear, that has returned.
  private final AtomicInteger leastFresh = new AtomicInteger();
  private final AtomicInteger leastKept = new AtomicInteger();

  private final Source<String, Integer> source =
      Source.<String, Integer>builder()
          .async(this::read)
          .cache(
              CachePolicy.<String, Integer>builder()
                  .freshFor(Duration.ofHours(1))
                  .staleWhileRevalidate()
                  .build())
          .keepIdleLanes(1, Duration.ofHours(1))
          .scheduler(new Ticks())
          .onUncaught(faults::add)
          .build();
  private final Source<String, Integer> fork = source.fork(ForkOption.SHARE_CACHE);
  private final Source<String, Integer> heldLane = source.lane(4);
  private Source<String, Integer> observed;

  private CompletableFuture<Integer> read(RunContext<String, Integer> context) {
    int value = backend.get();
    CompletableFuture<Integer> reply = new CompletableFuture<>();
    replies.add(() -> reply.complete(value));
    return reply;
  }

  private Source<String, Integer> holder(int number) {
    return switch (number) {
      case 0 -> source;
      case 1 -> fork;
      case 4 -> heldLane;
      default -> source.lane(number);
    };
  }

  public void run(int holder) {
    int least = leastFresh.get();
    expectAtLeast(least, holder(holder).run(KEY));
  }

  public void load(int holder) {
    int least = leastFresh.get();
    expectAtLeast(least, holder(holder).load(KEY));
  }

  public void prefetch() {
    int least = leastFresh.get();
    expectAtLeast(least, source.cache().prefetch(KEY));
  }

  private void expectAtLeast(int least, Run<String, Integer> run) {
    run.onSuccess(value -> check(value, least, "answered a run"));
  }

  public void answer() {
    Runnable oldest = replies.poll();
    if (oldest != null) {
      oldest.run();
    }
  }

  public void invalidate() {
    int now = backend.incrementAndGet();
    source.invalidate(KEY);
    leastFresh.accumulateAndGet(now, Math::max);
  }

  public void invalidateAll() {
    int now = backend.incrementAndGet();
    source.invalidate();
    leastFresh.accumulateAndGet(now, Math::max);
  }

  public void clear() {
    int now = backend.incrementAndGet();
    source.clear();
    leastFresh.accumulateAndGet(now, Math::max);
    leastKept.accumulateAndGet(now, Math::max);
  }

  /** Subscribes for a moment, and looks at the state. */
  public void visit(int holder) {
    int least = leastKept.get();
    holder(holder).subscribe(state -> check(state.getData(), least, "was in a state")).close();
  }

  /** Call before any invalidation. What this holder shows at the end must have been reloaded. */
  public void subscribe(int holder) {
    observed = holder(holder);
    observed.subscribe(state -> {});
  }

  public void look(int holder) {
    int least = leastKept.get();
    check(holder(holder).getState().getData(), least, "was in a state");
  }

  public void lookInCache() {
    int kept = leastKept.get();
    int fresh = leastFresh.get();
    int least = source.cache().isFresh(KEY) ? fresh : kept;
    check(source.cache().get(KEY), least, "was in the cache");
  }

  private void check(Integer value, int least, String where) {
    if (value != null && value < least) {
      faults.add("The value " + value + " " + where + " after all below " + least + " had to go");
    }
  }

  @Validate
  public void validate() {
    do {
      answer();
      lookInCache();
      look(0);
      look(1);
      look(4);
      int least = leastKept.get();
      for (Source<String, Integer> lane : source.getLanes().values()) {
        check(lane.getState().getData(), least, "was left in a lane");
      }
    } while (!replies.isEmpty());
    if (observed != null) {
      check(observed.getState().getData(), leastFresh.get(), "was not reloaded for a subscriber");
    }
    faults.assertNone();
  }
}
