package dev.asyncstate.traces;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.testing.VirtualTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TraceReplayTest {
  @ParameterizedTest
  @MethodSource("dev.asyncstate.traces.Traces#recorded")
  void anAsyncSourceDoesWhatWasRecorded(Trace trace) {
    replay(trace);
  }

  @Test
  void allSeventyTracesAreReplayed() {
    assertThat(Traces.recorded())
        .hasSize(70)
        .allSatisfy(trace -> assertThat(trace.steps()).isNotEmpty());
  }

  @Test
  void aStateAtTheWrongTimeFailsTheReplay() {
    Trace trace =
        Traces.parse(
                "trace late\narg a latency=5 failures=0\nat 0 run a\ncall 0 a\nstate 0 pending\nstate 6 success a1")
            .get(0);
    assertThatThrownBy(() -> replay(trace))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("states of late");
  }

  @Test
  void anUnknownConfigKeyIsAnError() {
    assertThatThrownBy(() -> replay(Traces.parse("trace odd\nconfig colour=3").get(0)))
        .hasMessage("Unknown config key colour in odd");
  }

  @Test
  void aMalformedLineIsQuoted() {
    for (String line :
        List.of("jump 3", "at soon run a", "at 3 run", "arg a latency=1", "config debounce")) {
      assertThatThrownBy(() -> Traces.parse("trace bad\n" + line))
          .hasMessage("Bad trace line: " + line);
    }
  }

  private static void replay(Trace trace) {
    VirtualTime time = new VirtualTime();
    Playback playback = new Playback(trace, () -> time.elapsed().toMillis());
    List<Throwable> uncaught = new ArrayList<>();
    SourceBuilder<String, String> builder =
        Source.<String, String>builder()
            .scheduler(time)
            .onUncaught(uncaught::add)
            .async(context -> answer(playback.call(context.getArgs()), time));
    TraceOptions.apply(trace, builder);
    try (Source<String, String> source = builder.build()) {
      playback.play(source, millis -> time.advanceBy(ofMillis(millis)));
      playback.verify();
    }
    assertThat(uncaught).isEmpty();
    assertThat(time.pendingTimers()).isZero();
  }

  private static CompletableFuture<String> answer(Playback.Reply reply, VirtualTime time) {
    CompletableFuture<String> future = new CompletableFuture<>();
    time.schedule(
        ofMillis(reply.latency()),
        () -> {
          try {
            future.complete(reply.get());
          } catch (IOException error) {
            future.completeExceptionally(error);
          }
        });
    return future;
  }
}
