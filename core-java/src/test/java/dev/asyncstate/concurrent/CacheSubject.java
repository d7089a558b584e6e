package dev.asyncstate.concurrent;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.StreamContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jetbrains.lincheck.datastructures.Validate;

/** The operations of {@link CacheModel}, on a real source and one of its lanes. */
public final class CacheSubject {
  private static final int NUMBERS = 30;

  private final Faults faults = new Faults();
  private final AtomicReferenceArray<StreamContext<Integer, Integer>> producers =
      new AtomicReferenceArray<>(NUMBERS);
  private final AtomicReferenceArray<Run<Integer, Integer>> loads =
      new AtomicReferenceArray<>(NUMBERS);
  private final Source<Integer, Integer> source =
      Source.<Integer, Integer>builder().stream(this::produce)
          .cache(
              CachePolicy.<Integer, Integer>builder()
                  .freshFor(Duration.ofHours(1))
                  .key(number -> number / 10)
                  .build())
          .scheduler(new Ticks())
          .onUncaught(faults::add)
          .build();
  private final Source<Integer, Integer> lane = source.lane("odd");

  private void produce(StreamContext<Integer, Integer> context) {
    if (producers.getAndSet(context.getArgs(), context) != null) {
      faults.add("One load called the producer twice");
    }
  }

  public void load(int load) {
    loads.set(load, (load % 2 == 0 ? source : lane).load(load));
  }

  public void complete(int number) {
    StreamContext<Integer, Integer> producer = producers.get(number);
    if (producer != null) {
      producer.complete(number);
    }
  }

  public void put(int value) {
    source.cache().put(value, value);
  }

  public void invalidate(int key) {
    source.invalidate(key * 10);
  }

  public void invalidateAll() {
    source.invalidate();
  }

  public String get(int key) {
    return String.valueOf(source.cache().get(key * 10));
  }

  public boolean isFresh(int key) {
    return source.cache().isFresh(key * 10);
  }

  public int size() {
    return source.cache().getSize();
  }

  public String history() {
    List<Integer> called = new ArrayList<>();
    Map<Integer, Integer> values = new TreeMap<>();
    for (int i = 0; i < NUMBERS; i++) {
      if (producers.get(i) != null) {
        called.add(i);
      }
      if (loads.get(i) != null) {
        AsyncState<Integer, Integer> outcome = loads.get(i).getOutcome();
        values.put(i, outcome == null ? null : outcome.getOrThrow());
      }
    }
    return List.of(get(1), isFresh(1), get(2), isFresh(2))
        + ", calls "
        + called
        + ", loads "
        + values;
  }

  @Validate
  public void validate() {
    faults.assertNone();
  }
}
