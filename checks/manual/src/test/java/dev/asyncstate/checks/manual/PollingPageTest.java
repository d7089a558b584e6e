package dev.asyncstate.checks.manual;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Poller;
import dev.asyncstate.Source;
import dev.asyncstate.testing.VirtualTime;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PollingPageTest {
  private final VirtualTime time = new VirtualTime();
  private final List<Long> polledAtSeconds = new ArrayList<>();
  private final Source<String, String> job =
      Source.<String, String>builder().sync(ctx -> jobStatus()).scheduler(time).build();

  @Test
  void startingAndResumingEachPoll() {
    Poller poller = job.poll("export-7", Duration.ofSeconds(5));
    poller.pause();
    poller.resume();
    poller.close();

    time.advanceBy(ofMinutes(1));
    assertThat(polledAtSeconds).containsExactly(0L, 0L);
  }

  @Test
  void aFailureSlowsPollingAndTheConditionEndsIt() {
    Poller poller = untilDone(job);

    time.advanceBy(ofMinutes(5));
    assertThat(polledAtSeconds).containsExactly(0L, 5L, 35L);
    assertThat(poller.isClosed()).isTrue();
  }

  @Test
  void aFailedFirstPollIsNotTakenForTheLastJobsEnd() {
    Source<String, String> exports =
        Source.<String, String>builder()
            .sync(
                ctx -> {
                  if (ctx.getArgs().equals("export-7")) {
                    throw new IOException("offline");
                  }
                  return "done";
                })
            .scheduler(time)
            .build();
    exports.run("export-6");

    Poller poller = untilDone(exports);
    time.advanceBy(ofMinutes(1));

    assertThat(poller.isClosed()).isFalse();
    assertThat(poller.getRunCount()).isEqualTo(3);
  }

  private static Poller untilDone(Source<String, String> job) {
    Poller poller =
        job.poller("export-7")
            .every(outcome -> Duration.ofSeconds(outcome.isFailure() ? 30 : 5))
            .until(outcome -> outcome.isSuccess() && "done".equals(outcome.getData()))
            .start();
    return poller;
  }

  private String jobStatus() throws IOException {
    polledAtSeconds.add(time.elapsed().toSeconds());
    return switch (polledAtSeconds.size()) {
      case 1 -> "running";
      case 2 -> throw new IOException("offline");
      default -> "done";
    };
  }
}
