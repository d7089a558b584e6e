package dev.asyncstate.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Every piece of work, and who does it. In each, the library comes first. */
final class Catalogue {
  static final int HEAP_GIGABYTES = 3;
  private static final String OURS = "asyncstate";

  /** One way to do the work. */
  record Entry(String name, Supplier<Workload> workload) {}

  /**
   * One piece of work.
   *
   * @param heapGigabytes the heap of each JVM that measures it
   * @param received how many things reach the subscriber in each step, in every entry
   */
  record Work(String name, int received, int heapGigabytes, List<Entry> entries) {
    String idOf(Entry entry) {
      return name + " / " + entry.name();
    }

    /** Returns whether the other entries are other solutions, rather than other sizes. */
    boolean hasPeers() {
      return entries.get(0).name().equals(OURS);
    }
  }

  static final List<Work> ALL =
      List.of(
          work(
              "Java cycle",
              2,
              ours(() -> new JavaRuns.Ours(true)),
              new Entry("floor", JavaRuns.Floor::new),
              new Entry("RxJava", () -> new JavaRuns.Rx(true))),
          work(
              "Suspend cycle",
              2,
              ours(() -> new OurSuspendRuns(true)),
              new Entry("by hand", () -> new HandWrittenRuns(true)),
              new Entry("transformLatest", TransformLatestRuns::new),
              new Entry("Store5 fresh", Store5Runs::new)),
          work(
              "Java supersede",
              1,
              ours(() -> new JavaRuns.Ours(false)),
              new Entry("RxJava", () -> new JavaRuns.Rx(false))),
          work(
              "Suspend supersede",
              1,
              ours(() -> new OurSuspendRuns(false)),
              new Entry("by hand", () -> new HandWrittenRuns(false))),
          work(
              "set",
              1,
              ours(() -> new Writes.Ours(1)),
              new Entry("MutableStateFlow", StateFlowWrites::new),
              new Entry("RxJava", Writes.Rx::new)),
          work(
              "Cache hit, one key",
              1,
              ours(() -> new CacheHits.Ours(true)),
              new Entry("Caffeine", () -> new CacheHits.WithCaffeine(true)),
              new Entry("Store5 get", () -> new Store5Hits(true))),
          work(
              "Cache hit, changing keys",
              1,
              ours(() -> new CacheHits.Ours(false)),
              new Entry("Caffeine", () -> new CacheHits.WithCaffeine(false)),
              new Entry("Store5 get", () -> new Store5Hits(false))),
          work(
              "getState",
              1,
              ours(Writes.OurRead::new),
              new Entry("volatile read", Writes.VolatileRead::new)),
          work("set, 100 subscribers", 100, ours(() -> new Writes.Ours(100))),
          work("set, 10,000 subscribers", 10_000, ours(() -> new Writes.Ours(10_000))),
          outbox("Outbox, one key", /* inEveryKey= */ false),
          outbox("Outbox, every key", /* inEveryKey= */ true),
          scale("New lane", Scale.Lanes::new, 10_000, 100_000, 1_000_000),
          scale("New entry", Scale.Entries::new, 10_000, 100_000, 1_000_000),
          scale("Append a page", Scale.Appends::new, 1_000, 100_000),
          scale("Poll", Scale.Pollers::new, 1_000, 10_000, 100_000));

  private Catalogue() {}

  static Workload create(String id) {
    for (Work work : ALL) {
      for (Entry entry : work.entries()) {
        if (work.idOf(entry).equals(id)) {
          return entry.workload().get();
        }
      }
    }
    throw new IllegalArgumentException("There is no benchmark called " + id);
  }

  private static Work work(String name, int received, Entry... entries) {
    return new Work(name, received, HEAP_GIGABYTES, List.of(entries));
  }

  private static Entry ours(Supplier<Workload> workload) {
    return new Entry(OURS, workload);
  }

  private static Work outbox(String name, boolean inEveryKey) {
    return work(
        name,
        1,
        new Entry("10,000 waiting", () -> new WaitingWrites(10_000, inEveryKey)),
        new Entry("100 waiting", () -> new WaitingWrites(100, inEveryKey)));
  }

  private static Work scale(String name, IntFunction<Workload> workload, int... sizes) {
    return new Work(
        name,
        1,
        2 * HEAP_GIGABYTES,
        Arrays.stream(sizes)
            .mapToObj(
                size ->
                    new Entry(
                        String.format(Locale.ROOT, "among %,d", size), () -> workload.apply(size)))
            .toList());
  }
}
