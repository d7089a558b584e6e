package dev.asyncstate.internal.machine;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.fixtures.ProducerKind;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RunLifecycleTest extends SourceFixture {
  private Source<String, String> source(ProducerKind kind) {
    return kind.install(builder(), task -> time.schedule(ofMillis(100), task), this::answer)
        .build();
  }

  @ParameterizedTest
  @EnumSource
  void pendingShowsBeforeRunReturnsAndThenTheValue(ProducerKind kind) {
    var source = source(kind);
    var seen = watch(source);
    var run = source.run("a");
    assertThat(seen).containsExactly("initial", "pending(a)");
    assertThat(run.getOutcome()).isNull();
    advance(100);
    assertOutcome(run, "success(a) A");
    assertThat(source.getState()).isSameAs(run.getOutcome());
  }

  @ParameterizedTest
  @EnumSource
  void theProducersOwnExceptionBecomesTheFailure(ProducerKind kind) {
    var run = source(kind).run("bad");
    var future = run.toFuture();
    advance(100);
    assertOutcome(run, "failure(bad)");
    assertThat(future.join().getError()).isSameAs(boom);
  }

  @ParameterizedTest
  @EnumSource
  void theLatestRunWinsWithNoAbortedInBetween(ProducerKind kind) {
    var source = source(kind);
    var seen = watch(source);
    var older = source.run("a");
    advance(50);
    source.run("b");
    advance(100);
    assertThat(seen).containsExactly("initial", "pending(a)", "pending(b)", "success(b) B");
    assertOutcome(older, "superseded(a)");
  }

  @ParameterizedTest
  @EnumSource
  void abortKeepsTheDataAndCallsNoFailureCallback(ProducerKind kind) {
    var source = source(kind);
    source.set("A");
    var run =
        source
            .run("bad")
            .onFailure(error -> log.add("failed"))
            .onAborted(aborted -> log.add(aborted.getMessage()));
    advance(20);
    source.abort("enough");
    advance(1000);
    assertState(source, "requested(bad) A");
    assertOutcome(run, "requested(bad) A");
    assertThat(log).containsExactly("enough");
  }

  @ParameterizedTest
  @EnumSource
  void abortLeavesAnIdleSourceAlone(ProducerKind kind) {
    var source = source(kind);
    var seen = watch(source);
    source.abort();
    var run = source.run("a");
    advance(100);
    source.abort();
    run.abort();
    assertThat(seen).containsExactly("initial", "pending(a)", "success(a) A");
  }

  @ParameterizedTest
  @EnumSource
  void aHandleAbortsItsOwnRunAlone(ProducerKind kind) {
    var source = source(kind);
    var older = source.run("a");
    var newer = source.run("b");
    older.abort();
    assertState(source, "pending(b)");
    assertOutcome(older, "superseded(a)");
    newer.abort();
    assertState(source, "requested(b)");
  }

  @ParameterizedTest
  @EnumSource
  void closeAbortsTheRunAndRefusesLaterOnes(ProducerKind kind) {
    var source = source(kind);
    var seen = watch(source);
    var run = source.run("a");
    source.close();
    source.close();
    source.set("late");
    source.update(value -> "late");
    source.fail(boom);
    source.reset();
    advance(100);
    assertOutcome(run, "closed(a)");
    assertOutcome(source.run("b"), "closed(b)");
    assertOutcome(source.refresh(), "closed(a)");
    assertState(source, "closed(a)");
    assertThat(seen).containsExactly("initial", "pending(a)", "closed(a)");
    assertThat(source.getSubscriberCount()).isZero();
    assertThat(time.pendingTimers()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void aRunThatIsOverBeforeItReturnsShowsNoPending(ProducerKind kind) {
    var source = kind.install(builder(), Runnable::run, this::answer).build();
    var seen = watch(source);
    source.run("a");
    source.run("bad");
    assertThat(seen).containsExactly("initial", "success(a) A", "failure(bad) A");
  }

  @Test
  void closeKeepsASettledStateAndFiresItsHooksOnce() {
    var source = instant().build();
    source.run("a");
    source.onClose(() -> log.add("early"));
    source.onClose(() -> log.add("withdrawn")).close();
    source.close();
    source.close();
    source.onClose(() -> log.add("late"));
    assertThat(log).containsExactly("early", "late");
    assertThat(watch(source)).containsExactly("success(a) A");
    assertThat(source.getSubscriberCount()).isZero();
  }

  @Test
  void aProducerThatAbortsItselfLeavesASettledStateUntouched() {
    AtomicReference<Source<String, String>> self = new AtomicReference<>();
    self.set(
        builder()
            .sync(
                context -> {
                  if (context.getArgs().equals("context")) {
                    context.abort();
                  } else {
                    self.get().abort();
                  }
                  return "ignored";
                })
            .build());
    self.get().set("kept");
    var seen = watch(self.get());
    assertOutcome(self.get().run("context"), "requested(context) kept");
    assertOutcome(self.get().run("source"), "requested(source) kept");
    assertThat(seen).containsExactly("success kept");
  }

  @Test
  void aProducerThatAbortsItselfLeavesNoOlderPendingBehind() {
    var source =
        builder().stream(
                context -> {
                  if (context.getArgs().equals("no")) {
                    context.abort();
                  }
                })
            .build();
    source.run("a");
    source.run("no");
    assertState(source, "requested(no)");
  }
}
