package dev.asyncstate.internal.attempts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RunContextTest extends SourceFixture {
  private final Source<String, String> source = slow().build();

  private void addHooks(RunContext<String, String> context) {
    context.onFinish(() -> log.add("finish"));
    context.onAbort(() -> log.add("abort " + context.getAbortReason()));
  }

  @Test
  void hooksFireOnceWhenCutShort() {
    source.run("a");
    addHooks(calls.get(0));
    source.run("b");
    source.abort();
    advance(100);
    source.close();
    assertThat(log).containsExactly("abort SUPERSEDED", "finish");
  }

  @Test
  void onlyFinishHooksFireWhenTheAttemptEndsByItself() {
    source.run("a");
    addHooks(calls.get(0));
    advance(100);
    source.run("bad");
    addHooks(calls.get(1));
    advance(100);
    source.close();
    addHooks(calls.get(0));
    assertThat(log).containsExactly("finish", "finish", "finish");
    assertThat(calls).noneMatch(RunContext::isAborted);
  }

  @Test
  void hooksAddedAfterTheAbortFireAtOnce() {
    source.run("a");
    source.close();
    addHooks(calls.get(0));
    assertThat(log).containsExactly("finish", "abort CLOSED");
  }

  @Test
  void theOlderRunsHooksFireBeforeTheNewerProducerStarts() {
    source.run("a");
    calls.get(0).onAbort(() -> log.add("calls " + calls.size()));
    source.run("b");
    assertThat(log).containsExactly("calls 1");
  }

  @Test
  void theContextGivesTheLastSuccessAndTheAttempt() {
    source.run("a");
    advance(100);
    source.run("bad");
    advance(100);
    source.run("b");
    assertThat(calls.get(0).getLastSuccess()).isNull();
    assertThat(describe(calls.get(2).getLastSuccess())).isEqualTo("success(a) A");
    assertThat(calls.get(2).getAttempt()).isOne();
    assertThat(calls.get(2).getAbortReason()).isNull();
  }

  @Test
  void thePayloadIsMergedOnTheSourceAndFixedAsTheRunStarts() {
    var loaded = slow().payload(Map.of("user", "ada", "page", 1)).build();
    loaded.run("a");
    Map<String, Object> changes = new HashMap<>();
    changes.put("page", 2);
    changes.put("user", null);
    loaded.mergePayload(changes);
    changes.put("page", 3);
    loaded.run("b");
    assertThat(calls.get(0).getPayload()).isEqualTo(Map.of("user", "ada", "page", 1));
    assertThat(calls.get(1).getPayload()).isEqualTo(Map.of("page", 2)).isUnmodifiable();
  }

  @Test
  void pendingShowsTheProgressOfTheCurrentRunAlone() {
    source.subscribe(
        state ->
            state.onPending(pending -> log.add(pending.getArgs() + " " + pending.getProgress())));
    source.run("a");
    calls.get(0).reportProgress(0.5);
    source.run("b");
    calls.get(0).reportProgress(0.9);
    advance(100);
    calls.get(1).reportProgress(1);
    assertThat(log).containsExactly("a null", "a 0.5", "b null");
  }

  @Test
  void progressOutsideItsRangeIsRefused() {
    source.run("a");
    for (double fraction : new double[] {-0.1, 1.1, Double.NaN}) {
      assertThatThrownBy(() -> calls.get(0).reportProgress(fraction))
          .hasMessageContaining("progress");
    }
  }

  @Test
  void aParentAwaitsItsChildAndAbortsItWhenAborted() {
    var parent =
        builder()
            .async(context -> context.runChild(source, context.getArgs()).toValueFuture())
            .build();
    parent.run("a");
    advance(100);
    assertState(parent, "success(a) A");
    parent.run("b");
    parent.abort();
    assertState(source, "requested(b) A");
    assertState(parent, "requested(b) A");
  }

  @Test
  void aSupersededParentsHookLeavesTheChildAborted() {
    var parent = manualStream().build();
    parent.run("a");
    source.run("child");
    streams.get(0).onAbort(source::abort);
    parent.run("b");
    assertState(source, "requested(child)");
  }

  @Test
  void anAbortedParentCannotDisturbItsSuccessorsChild() {
    var parent = manualStream().build();
    parent.run("a");
    parent.run("b");
    streams.get(1).runChild(source, "new");
    assertOutcome(streams.get(0).runChild(source, "old"), "dropped(old)");
    assertState(source, "pending(new)");
  }
}
