package dev.asyncstate.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Source;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectWriteTest extends SourceFixture {
  private final Source<String, String> source = slow().initialValue("0").build();

  @ParameterizedTest
  @CsvSource({
    "set, success(a) new",
    "update, success(a) 0!",
    "fail, failure(a) 0",
    "reset, initial 0"
  })
  void aWriteEndsAStubbornRunForGood(String write, String expected) {
    var run = source.run("a");
    var seen = watch(source);
    switch (write) {
      case "set" -> source.set("new");
      case "update" -> source.update(value -> value + "!");
      case "fail" -> source.fail(boom);
      default -> source.reset();
    }
    assertState(source, expected);
    assertThat(calls.get(0).isAborted()).isTrue();
    advance(1000);
    assertThat(seen).containsExactly("pending(a) 0", expected);
    assertOutcome(run, "superseded(a) 0");
  }

  @Test
  void aSourceNeedsNoProducerAndShowsEachWriteAtOnce() {
    var plain = builder().build();
    for (String text : List.of("a", "ab", "abc")) {
      plain.set(text);
      assertState(plain, "success " + text);
    }
    assertThatThrownBy(() -> plain.run("a")).hasMessageContaining("no producer");
    assertState(plain, "success abc");
  }

  @Test
  void aThrowingUpdateChangesNothing() {
    var run = source.run("a");
    assertThatThrownBy(
            () ->
                source.update(
                    value -> {
                      throw boom;
                    }))
        .isSameAs(boom);
    advance(100);
    assertOutcome(run, "success(a) A");
  }

  @Test
  void theLatestStageWinsAndNoneIsCancelled() {
    CompletableFuture<String> older = new CompletableFuture<>();
    var seen = watch(source);
    var first = source.set(older);
    source.set(after(10, () -> "newer"));
    advance(10);
    assertThat(older.complete("older")).isTrue();
    assertThat(seen).containsExactly("initial 0", "pending 0", "pending 0", "success newer");
    assertOutcome(first, "superseded 0");
  }

  @Test
  void aValueBeatsAnEarlierStage() {
    source.set(after(10, () -> "stage"));
    source.set("value");
    advance(10);
    assertState(source, "success value");
  }

  @Test
  void aFailedStageShowsFailureWithoutPending() {
    var seen = watch(source);
    source.set(CompletableFuture.<String>failedStage(boom));
    assertThat(seen).containsExactly("initial 0", "failure 0");
    assertThat(source.getState().getError()).isSameAs(boom);
  }

  @Test
  void resetForgetsTheArgumentsAndTheLastSuccess() {
    source.run("a");
    advance(100);
    source.reset();
    source.refresh();
    assertState(source, "initial 0");
    source.run("b");
    assertThat(calls.get(1).getLastSuccess()).isNull();
  }
}
