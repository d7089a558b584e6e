package dev.asyncstate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class AsyncStateTest {
  private final IOException error = new IOException("down");
  private final List<AsyncState<String, String>> states =
      List.of(
          AsyncState.initial("old"),
          AsyncState.pending("a", "old"),
          AsyncState.success("a", "fresh"),
          AsyncState.failure("a", "old", error),
          AsyncState.aborted("a", "old", AbortReason.CLOSED));

  @Test
  void flagsFollowTheStatus() {
    assertThat(states).extracting(AsyncState::getStatus).containsExactly(Status.values());
    assertThat(states).filteredOn(AsyncState::isInitial).containsExactly(states.get(0));
    assertThat(states).filteredOn(AsyncState::isPending).containsExactly(states.get(1));
    assertThat(states).filteredOn(AsyncState::isSuccess).containsExactly(states.get(2));
    assertThat(states).filteredOn(AsyncState::isFailure).containsExactly(states.get(3));
    assertThat(states).filteredOn(AsyncState::isAborted).containsExactly(states.get(4));
    assertThat(states).filteredOn(AsyncState::isSettled).isEqualTo(states.subList(2, 5));
  }

  @Test
  void mapChangesTheDataAlone() {
    for (AsyncState<String, String> state : states) {
      AsyncState<String, Integer> mapped = state.map(String::length);
      assertThat(mapped.getData()).isEqualTo(state.getData().length());
      assertThat(mapped.getStatus()).isEqualTo(state.getStatus());
      assertThat(mapped.getArgs()).isEqualTo(state.getArgs());
      assertThat(mapped.getError()).isSameAs(state.getError());
    }
  }

  @Test
  void mapSkipsMissingDataButNotANullSuccess() {
    assertThat(AsyncState.<String, String>pending("a", null).map(value -> "mapped").getData())
        .isNull();
    assertThat(AsyncState.<String, String>success("a", null).map(value -> "mapped").getData())
        .isEqualTo("mapped");
  }

  @Test
  void matchTakesTheBranchOfTheStatus() {
    assertThat(
            states.stream()
                .map(
                    state ->
                        state.<String>match(
                            initial -> "idle",
                            pending -> "busy",
                            value -> value,
                            Throwable::getMessage,
                            aborted -> "stopped")))
        .containsExactly("idle", "busy", "fresh", "down", "stopped");
  }

  @Test
  void shortMatchTreatsInitialAsPendingAndAbortedAsFailure() {
    assertThat(
            states.stream()
                .map(
                    state ->
                        state.<String>match(
                            pending -> "busy " + pending.getData(),
                            value -> value,
                            thrown -> thrown.getClass().getSimpleName())))
        .containsExactly("busy old", "busy old", "fresh", "IOException", "AbortedException");
  }

  @Test
  void chainedActionsFireForTheirOwnStatus() {
    List<String> fired = new ArrayList<>();
    for (AsyncState<String, String> state : states) {
      assertThat(
              state
                  .onInitial(initial -> fired.add("idle"))
                  .onPending(pending -> fired.add("busy"))
                  .onSuccess(fired::add)
                  .onFailure(thrown -> fired.add(thrown.getMessage()))
                  .onAborted(aborted -> fired.add("stopped")))
          .isSameAs(state);
    }
    assertThat(fired).containsExactly("idle", "busy", "fresh", "down", "stopped");
  }

  @Test
  void getOrThrowNeverPassesOffOldDataAsTheValue() {
    assertThatThrownBy(states.get(0)::getOrThrow).hasMessageContaining("INITIAL");
    assertThatThrownBy(states.get(1)::getOrThrow).hasMessageContaining("PENDING");
    assertThat(states.get(2).getOrThrow()).isEqualTo("fresh");
    assertThatThrownBy(states.get(3)::getOrThrow)
        .isInstanceOf(CompletionException.class)
        .cause()
        .isSameAs(error);
    assertThatThrownBy(states.get(4)::getOrThrow)
        .isInstanceOf(AbortedException.class)
        .hasMessageContaining("closed");
  }
}
