package dev.asyncstate.checks.manual;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.testing.StateRecorder;
import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TestingPageTest {
  @Test
  void virtualTimeDrivesAPoller() {
    VirtualTime time = new VirtualTime();
    Source<Void, Duration> uptime =
        Source.<Void, Duration>builder().sync(ctx -> time.elapsed()).scheduler(time).build();
    StateRecorder<Void, Duration> states = StateRecorder.of(uptime);

    uptime.poll(ofMinutes(1));
    time.advanceBy(ofMinutes(2));
    assertThat(states.getValues()).containsExactly(ofMinutes(0), ofMinutes(1), ofMinutes(2));

    uptime.close();
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  void aRecorderWaitsForARealThread() throws InterruptedException {
    Source<Void, String> slow = Source.<Void, String>builder().blocking(ctx -> "ready").build();
    StateRecorder<Void, String> states = StateRecorder.of(slow);

    slow.run();
    assertThat(states.await(Status.SUCCESS, ofMinutes(1)).getData()).isEqualTo("ready");
  }
}
