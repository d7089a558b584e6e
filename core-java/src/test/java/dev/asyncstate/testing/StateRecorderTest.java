package dev.asyncstate.testing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Source;
import dev.asyncstate.Status;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class StateRecorderTest {
  private final Source<String, String> source =
      Source.<String, String>builder().blocking(context -> context.getArgs() + "!").build();
  private final StateRecorder<String, String> recorder = StateRecorder.of(source);

  @Test
  void recordsFromTheCurrentStateUntilClosed() {
    source.set("a");
    source.fail(new IOException());
    recorder.close();
    source.set("b");
    assertThat(recorder.getStatuses())
        .containsExactly(Status.INITIAL, Status.SUCCESS, Status.FAILURE);
    assertThat(recorder.getValues()).containsExactly("a");
  }

  @Test
  void awaitGivesEachMatchingStateOnce() throws Exception {
    source.set("a");
    source.run("b");
    assertThat(recorder.await(Status.SUCCESS, Duration.ZERO).getData()).isEqualTo("a");
    assertThat(recorder.await(Status.SUCCESS, ChronoUnit.FOREVER.getDuration()).getData())
        .isEqualTo("b!");
  }

  @Test
  void aWaitInVainListsWhatWasSeen() {
    source.set("a");
    assertThatThrownBy(() -> recorder.await(Status.FAILURE, ofMillis(1)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("FAILURE", "Initial", "data=a");
  }
}
