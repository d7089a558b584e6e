package dev.asyncstate.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.AbortedException;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.SourceFixture;
import org.junit.jupiter.api.Test;

class RunHandleTest extends SourceFixture {
  private final Source<String, String> source = slow().build();

  @Test
  void callbacksFireOnceWhetherEarlyOrLate() {
    var run =
        source
            .run("a")
            .onSuccess(value -> log.add("early " + value))
            .onFailure(error -> log.add("failed"))
            .onAborted(aborted -> log.add("aborted"));
    run.subscribe(outcome -> log.add("withdrawn")).close();
    advance(100);
    source.set("other");
    run.onSuccess(value -> log.add("late " + value));
    source.close();
    assertThat(log).containsExactly("early A", "late A");
  }

  @Test
  void aBlockingReadGivesTheValueOrThrows() throws Exception {
    var quick = instant().build();
    assertThat(quick.run("a").get()).isEqualTo("A");
    assertThatThrownBy(quick.run("bad")::get).isSameAs(boom);
    var run = source.run("a");
    run.abort("enough");
    assertThatThrownBy(run::get)
        .isInstanceOf(AbortedException.class)
        .hasMessageContaining("requested")
        .hasMessageContaining("enough");
  }

  @Test
  void tamperingWithOneFutureTouchesNeitherTheRunNorOtherFutures() {
    var run = source.run("a");
    run.toFuture().cancel(true);
    run.toFuture().complete(AsyncState.success("a", "forged"));
    advance(100);
    assertOutcome(run, "success(a) A");
  }

  @Test
  void theLastValueFutureToBeCancelledAbortsTheRun() {
    var run = source.run("a");
    var first = run.toValueFuture();
    var second = run.toValueFuture();
    first.cancel(true);
    assertState(source, "pending(a)");
    second.cancel(true);
    assertState(source, "requested(a)");
  }

  @Test
  void aValueFutureFailsWithTheReasonOfAnAbort() {
    var value = source.run("a").toValueFuture();
    source.run("b");
    assertThat(value).isNotCancelled();
    assertThatThrownBy(value::join)
        .cause()
        .isInstanceOf(AbortedException.class)
        .hasMessageContaining("superseded");
  }

  @Test
  void anInterruptedReadAbortsTheRun() {
    var run = source.run("a");
    Thread.currentThread().interrupt();
    assertThatThrownBy(run::get).isInstanceOf(InterruptedException.class);
    assertOutcome(run, "requested(a)");
  }
}
