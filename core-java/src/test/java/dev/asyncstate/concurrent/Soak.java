package dev.asyncstate.concurrent;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Run;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.Subscription;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;

/** Keeps two sources busy for the given number of runs, and prints what is left behind. */
public final class Soak {
  private static final int LAPS = 10;
  private static final int BATCH = 25_000;

  private record Request(long key, CompletableFuture<Long> reply) {}

  private final Faults faults = new Faults();
  private final CountedTimers timers = new CountedTimers(Scheduler.system());
  private final LongAdder outcomes = new LongAdder();
  private final AtomicLong newKeys = new AtomicLong(1_000);

  // Whoever takes a place ends what was there, which is often another thread's.
  private final AtomicReferenceArray<Request> unanswered = new AtomicReferenceArray<>(16);
  private final AtomicReferenceArray<Subscription> subscriptions = new AtomicReferenceArray<>(8);

  private final Source<Request, Long> plain = builder().build();

  /** Its timeouts never fire, so each one that is not cancelled stays. */
  private final Source<Request, Long> cached =
      builder()
          .timeout(Duration.ofHours(1))
          .cache(
              CachePolicy.<Request, Long>builder()
                  .key(Request::key)
                  .freshFor(Duration.ofHours(1))
                  .maximumSize(500)
                  .build())
          .build();

  private Soak() {}

  public static void main(String[] args) throws Exception {
    new Soak().play(Long.parseLong(args[0]));
  }

  private SourceBuilder<Request, Long> builder() {
    return Source.<Request, Long>builder()
        .async(context -> context.getArgs().reply())
        .keepIdleLanes(100, Duration.ofMillis(20))
        .scheduler(timers)
        .onUncaught(faults::add);
  }

  private void play(long runs) throws Exception {
    List<Long> kilobytes = new ArrayList<>();
    try (Crowd crowd = new Crowd()) {
      for (int lap = 0; lap < LAPS; lap++) {
        for (long made = 0; made < runs / LAPS; made += Crowd.SIZE * BATCH) {
          crowd.play(BATCH, this::runOnce);
        }
        System.gc();
        kilobytes.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1024);
      }
    }
    plain.close();
    cached.close();
    Crowd.awaitNothing(this::leftovers);
    faults.assertNone();
    System.out.println("heap after each lap, in kB: " + kilobytes);
    System.out.println("growth in kB: " + (kilobytes.get(LAPS - 1) - kilobytes.get(0)));
    System.out.println("outcomes: " + outcomes);
  }

  private void runOnce(SplittableRandom random) {
    boolean useCache = random.nextInt(8) == 0;
    Source<Request, Long> root = useCache ? cached : plain;
    long key = random.nextInt(8) == 0 ? newKeys.incrementAndGet() : random.nextInt(20);
    Source<Request, Long> source = random.nextInt(4) == 0 ? root.lane(key) : root;
    if (random.nextInt(16) == 0) {
      Subscription added = source.subscribe(new Watcher<>(faults, state -> {}));
      Subscription old = subscriptions.getAndSet(random.nextInt(subscriptions.length()), added);
      if (old != null) {
        old.close();
      }
    }

    Request request = new Request(key, new CompletableFuture<>());
    Run<Request, Long> run =
        useCache && random.nextBoolean() ? source.load(request) : source.run(request);
    run.subscribe(outcome -> outcomes.increment());

    switch (random.nextInt(32)) {
      case 0, 1, 2 -> run.abort();
      case 3 -> source.abort();
      case 4 -> root.removeLane(key);
      case 5 -> root.invalidate(request);
      default -> {}
    }
    Request due =
        random.nextInt(4) == 0
            ? unanswered.getAndSet(random.nextInt(unanswered.length()), request)
            : request;
    if (due != null) {
      due.reply().complete(due.key());
    }
  }

  private List<String> leftovers() {
    List<String> left = new ArrayList<>();
    if (timers.open() != 0) {
      left.add(timers.open() + " timers are left");
    }
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith("asyncstate-")) {
        left.add(thread.getName() + " is left");
      }
    }
    return left;
  }
}
