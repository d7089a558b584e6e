package dev.asyncstate.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class OutcomeHandlerTest extends SourceFixture {
  private final Queue<Runnable> ui = new ArrayDeque<>();

  private Subscription screen(Source<String, String> source, String label) {
    return source.handleOutcomes("toast", ui::add, state -> log.add(label + describe(state)));
  }

  private void runUi() {
    while (!ui.isEmpty()) {
      ui.remove().run();
    }
  }

  @Test
  void anOutcomeThatWasOnItsWayToAClosedHandlerGoesToTheNext() {
    Source<String, String> source = instant().build();
    Subscription first = screen(source, "1 ");
    source.run("a");
    first.close();
    runUi();
    source.run("bad");
    screen(source, "2 ");
    runUi();
    assertThat(log).containsExactly("2 success(a) A", "2 failure(bad) A");
  }

  @Test
  void theNewestHandlerIsFedAndTheOneBeforeTakesOverWhenItCloses() {
    Source<String, String> source = instant().build();
    screen(source, "1 ");
    Subscription second = screen(source, "2 ");
    source.run("a");
    runUi();
    source.run("b");
    second.close();
    runUi();
    assertThat(log).containsExactly("2 success(a) A", "1 success(b) B");
  }

  @Test
  void abortsDirectWritesAndLaterValuesOfAStreamAreLeftOut() {
    Source<String, String> source = manualStream().build();
    screen(source, "");
    source.run("a");
    source.run("b");
    streams.get(1).emit("first");
    streams.get(1).emit("second");
    source.set("manual");
    runUi();
    assertThat(log).containsExactly("success(b) first");
  }

  @Test
  void aClearForgetsWhatWasKept() {
    Source<String, String> source = instant().build();
    screen(source, "").close();
    source.run("secret");
    source.clear();
    source.run("b");
    screen(source, "");
    runUi();
    assertThat(log).containsExactly("success(b) B");
  }

  @Test
  void pastTheLimitTheOldestGoWithOneReport() {
    Source<String, String> source = instant().build();
    screen(source, "");
    for (int i = 0; i < 1005; i++) {
      source.run("" + i);
    }
    runUi();
    assertThat(log).hasSize(1000).startsWith("success(5) 5");
    assertThat(uncaught.remove(0)).hasMessageContaining("1000 outcomes wait for 'toast'");
  }

  @Test
  void aRefusingExecutorLosesNothingAndAThrowingHandlerIsNotCalledAgain() {
    Source<String, String> source = instant().build();
    RuntimeException refusal = new RejectedExecutionException();
    source.run("a");
    source.handleOutcomes(
        "toast",
        task -> {
          throw refusal;
        },
        state -> log.add("never"));
    source.handleOutcomes(
        "toast",
        Runnable::run,
        state -> {
          log.add(state.getData());
          throw boom;
        });
    source.run("b");
    assertThat(log).containsExactly("A", "B");
    claimUncaught(refusal, boom, boom);
  }
}
