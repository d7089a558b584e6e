package dev.asyncstate.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** User code that runs between two steps of the library stands in for another thread. */
class EvictionRaceTest {
  private final Source<String, String> source =
      Source.<String, String>builder()
          .sync(context -> "secret")
          .cache(CachePolicy.<String, String>builder().freshFor(Duration.ofHours(1)).build())
          .keepIdleLanes(1, Duration.ofHours(1))
          .scheduler(new VirtualTime())
          .build();

  @Test
  void clearReachesALaneThatIsEvictedButNotYetReset() {
    Tripwire key = new Tripwire();
    Source<String, String> lane = source.lane(key);
    lane.run("a");
    key.action.set(
        () -> {
          source.clear();
          lane.subscribe(state -> {});
        });

    source.lane("newer");

    assertThat(lane.getSubscriberCount()).isOne();
    assertThat(lane.getState().getData()).isNull();
  }

  @Test
  void clearReachesAnEvictedLaneThatIsComingBack() {
    Source<String, String> evicted = source.lane("older");
    source.lane("newer");

    evicted.subscribe(
        state -> {
          if (state.getVersion() == 1) {
            evicted.run("a");
            source.clear();
          }
        });

    assertThat(evicted.getState().getVersion()).isGreaterThan(1);
    assertThat(evicted.getState().getData()).isNull();
  }

  /** Acts once, when the library next looks it up. */
  private static final class Tripwire {
    final AtomicReference<Runnable> action = new AtomicReference<>(() -> {});

    @Override
    public int hashCode() {
      action.getAndSet(() -> {}).run();
      return 0;
    }

    @Override
    public boolean equals(Object other) {
      return this == other;
    }
  }
}
