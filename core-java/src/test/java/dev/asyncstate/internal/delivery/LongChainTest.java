package dev.asyncstate.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.ThreadFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class LongChainTest extends ThreadFixture {

  private static final int LENGTH = 10_000;

  private Source<String, String> parentsOf(Source<String, String> leaf) {
    Source<String, String> top = leaf;
    for (int i = 0; i < LENGTH; i++) {
      Source<String, String> child = top;
      top =
          builder()
              .async(context -> context.runChild(child, context.getArgs()).toValueFuture())
              .build();
    }
    return top;
  }

  private Source<String, String> waitingChain(
      int length, Function<Run<String, String>, CompletableFuture<String>> future) {
    Source<String, String> top = instant().build();
    for (int i = 0; i < length; i++) {
      Source<String, String> child = top;
      top =
          builder()
              .sync(context -> future.apply(context.runChild(child, context.getArgs())).join())
              .build();
    }
    return top;
  }

  @Test
  void aChainOfChildrenIsDoneWhenRunReturns() {
    assertOutcome(parentsOf(instant().build()).run("a"), "success(a) A");
  }

  @Test
  void aLateReplyClimbsAChainOfChildren() {
    Run<String, String> run = parentsOf(slow().build()).run("a");
    advance(100);
    assertOutcome(run, "success(a) A");
  }

  @Test
  void anAbortDescendsAChainOfChildren() {
    Source<String, String> leaf = slow().build();
    parentsOf(leaf).run("a").abort();
    assertState(leaf, "requested(a)");
  }

  @Test
  void sourcesThatSetEachOtherAllHearEveryValue() {
    Source<String, String> last = builder().build();
    Source<String, String> first = last;
    for (int i = 0; i < LENGTH; i++) {
      Source<String, String> next = first;
      first = builder().build();
      first.subscribe(state -> state.onSuccess(next::set));
    }
    List<String> seen = watch(last);
    first.set("a");
    first.set("b");
    assertThat(seen).containsExactly("initial", "success a", "success b");
  }

  @Test
  void aLoopOfDependentFuturesCompletes() {
    assertThat(countDown(instant().build(), LENGTH)).isCompletedWithValue("done");
  }

  private static CompletableFuture<String> countDown(Source<String, String> source, int left) {
    return left == 0
        ? CompletableFuture.completedFuture("done")
        : source.run("a").toValueFuture().thenCompose(value -> countDown(source, left - 1));
  }

  @Test
  void producersMayWaitForTheirChildren() {
    assertOutcome(waitingChain(200, Run::toValueFuture).run("a"), "success(a) A");
    assertOutcome(
        waitingChain(200, run -> run.toFuture().thenApply(AsyncState::getData)).run("a"),
        "success(a) A");
  }

  @Test
  void tooManyWaitsFailClearlyAndHarmNothing() {
    assertThat(waitingChain(1_000, Run::toValueFuture).run("a").getOutcome().getError())
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("256 deep");
    assertOutcome(waitingChain(200, Run::toValueFuture).run("a"), "success(a) A");
  }

  @Test
  void tooManySelectorsFailClearlyAndSpareTheInnerOnes() {
    List<LiveState<String>> chain = new ArrayList<>();
    chain.add(builder().initialValue("a").build().select(AsyncState::getData));
    for (int i = 0; i < 1_000; i++) {
      chain.add(chain.get(i).select(text -> text));
    }
    assertThatThrownBy(chain.get(1_000)::getState).hasMessageContaining("1000 deep");
    assertThat(chain.get(999).getState()).isEqualTo("a");
  }
}
