package dev.asyncstate;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.testing.VirtualTime;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstantMemoryTest {
  /** The heap is too small for even 16 bytes to be kept per call. */
  @ParameterizedTest
  @CsvSource({"debounce, 999999", "throttleLatest, 999998", "queue, 999899"})
  void aMillionCallsFitInASmallHeap(String gate, int turnedAway) throws Exception {
    assertThat(ChildJvm.run("12m", Flood.class, gate)).contains("turned away " + turnedAway);
  }

  @Test
  void aDelayHoldsNoMoreThanItsLimit() {
    Source<Integer, Integer> source =
        Source.<Integer, Integer>builder()
            .sync(RunContext::getArgs)
            .delay(ofHours(1))
            .scheduler(new VirtualTime())
            .build();
    for (int i = 1; i < 100_000; i++) {
      source.run(i);
    }
    assertThat(source.run(100_000).getOutcome()).isNull();
    assertThat(source.run(100_001).getOutcome())
        .hasFieldOrPropertyWithValue("reason", AbortReason.DROPPED);
  }

  public static final class Flood {
    private Flood() {}

    public static void main(String[] args) {
      SourceBuilder<Integer, String> builder =
          Source.<Integer, String>builder().async(context -> new CompletableFuture<String>());
      switch (args[0]) {
        case "debounce" -> builder.debounce(ofHours(1));
        case "throttleLatest" -> builder.throttleLatest(ofHours(1));
        default -> builder.concurrency(Concurrency.queue(100));
      }
      Source<Integer, String> source = builder.build();
      AtomicInteger turnedAway = new AtomicInteger();
      for (int i = 0; i < 1_000_000; i++) {
        source.run(i).onAborted(aborted -> turnedAway.incrementAndGet());
      }
      System.out.println("turned away " + turnedAway);
    }
  }
}
