package dev.asyncstate.benchmarks;

import dev.asyncstate.Source;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Two threads contend for one source with one subscriber. */
@State(Scope.Benchmark)
@Threads(2)
public class TwoThreads {
  private final Source<Integer, Integer> source =
      Source.<Integer, Integer>builder().sync(context -> context.getArgs()).build();
  public @Nullable Object last;

  @Setup
  public void subscribe() {
    source.subscribe(state -> last = state);
  }

  @Benchmark
  public void set() {
    source.set(1);
  }

  @Benchmark
  public Object run() {
    return source.run(1);
  }
}
