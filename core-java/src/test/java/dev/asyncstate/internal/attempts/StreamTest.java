package dev.asyncstate.internal.attempts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.StreamContext;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.List;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;

class StreamTest extends SourceFixture {
  private final Source<String, String> source = manualStream().initialValue("0").build();
  private final Run<String, String> run = source.run("a");
  private final StreamContext<String, String> stream = streams.get(0);
  private final List<String> seen = watch(source);

  @Test
  void eachEmitIsASuccessAndTheFirstIsTheOutcome() {
    stream.emit("1");
    stream.emit("2");
    stream.complete();
    assertThat(seen).containsExactly("pending(a) 0", "success(a) 1", "success(a) 2");
    assertOutcome(run, "success(a) 1");
  }

  @Test
  void emitsBeforeTheProducerReturnsShowWithoutPending() {
    var eager =
        builder().stream(
                context -> {
                  context.emit("1");
                  context.emit("2");
                })
            .build();
    var states = watch(eager);
    eager.run("a");
    assertThat(states).containsExactly("initial", "success(a) 1", "success(a) 2");
  }

  @Test
  void anEmitCanBuildOnTheLastValue() {
    stream.update(last -> last + "1");
    stream.update(last -> last + "2");
    assertState(source, "success(a) 012");
  }

  @Test
  void completingEmptyFailsReleasesTheWaiterAndKeepsTheData() {
    var waiter = run.toFuture();
    stream.complete();
    assertThat(waiter.getNow(null).getError()).isInstanceOf(NoSuchElementException.class);
    assertState(source, "failure(a) 0");
  }

  @Test
  void aLaterFailureShowsButLeavesTheOutcome() {
    stream.emit("1");
    stream.fail(boom);
    assertState(source, "failure(a) 1");
    assertOutcome(run, "success(a) 1");
  }

  @Test
  void abortingAfterAnEmitKeepsTheSuccessAndFiresHooks() {
    stream.onAbort(() -> log.add("hook"));
    stream.emit("1");
    source.abort();
    stream.emit("2");
    assertThat(seen).containsExactly("pending(a) 0", "success(a) 1");
    assertThat(log).containsExactly("hook");
  }

  @Test
  void everythingAfterTheEndIsIgnored() {
    stream.complete("1");
    stream.emit("2");
    stream.update(last -> "3");
    stream.fail(boom);
    stream.complete();
    stream.abort();
    assertThat(seen).containsExactly("pending(a) 0", "success(a) 1");
    assertThat(stream.isAborted()).isFalse();
  }

  @Test
  void refreshRestartsTheStream() {
    stream.emit("1");
    source.refresh();
    stream.emit("stale");
    streams.get(1).emit("2");
    assertThat(seen)
        .containsExactly("pending(a) 0", "success(a) 1", "pending(a) 1", "success(a) 2");
    assertThat(stream.isAborted()).isTrue();
  }
}
