package dev.asyncstate.testing;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Subscription;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class VirtualTimeTest {
  private final VirtualTime time = new VirtualTime();
  private final List<String> log = new ArrayList<>();

  private Subscription note(Duration delay, String name) {
    return time.schedule(delay, () -> log.add(name + time.elapsed().toMillis()));
  }

  @Test
  void tasksRunByDueTimeThenInTheOrderScheduled() {
    note(ofMillis(20), "b");
    note(ofMillis(20), "c");
    time.schedule(ofMillis(5), () -> note(ofMillis(5), "a"));
    note(ofMillis(21), "d");
    time.advanceBy(ofMillis(20));
    assertThat(log).containsExactly("a10", "b20", "c20");
    assertThat(time.pendingTimers()).isOne();
  }

  @Test
  void evenAZeroDelayWaitsForAnAdvance() {
    note(Duration.ZERO, "a");
    assertThat(log).isEmpty();
    time.advanceBy(Duration.ZERO);
    assertThat(log).containsExactly("a0");
  }

  @Test
  void aCancelledTaskIsGoneAtOnce() {
    note(ofMillis(1), "a").close();
    assertThat(time.pendingTimers()).isZero();
    time.advanceBy(ofMillis(5));
    assertThat(log).isEmpty();
    assertThat(time.elapsed()).isEqualTo(ofMillis(5));
  }

  @Test
  void anEndlessDelayDoesNotOverflow() {
    time.advanceBy(ofDays(1));
    note(ChronoUnit.FOREVER.getDuration(), "a");
    time.advanceBy(ofDays(100_000));
    assertThat(log).isEmpty();
  }

  @Test
  void shiftingTheWallClockMovesNoTimer() {
    note(ofMillis(1), "a");
    time.shiftWallClock(ofSeconds(3));
    assertThat(time.currentTimeMillis()).isEqualTo(3000);
    assertThat(time.nanoTime()).isZero();
    assertThat(log).isEmpty();
  }

  @Test
  void negativeDurationsAreRefused() {
    assertThatThrownBy(() -> note(ofMillis(-1), "a"))
        .hasMessageContaining("delay must not be negative");
    assertThatThrownBy(() -> time.advanceBy(ofMillis(-1)))
        .hasMessageContaining("duration must not be negative");
  }
}
