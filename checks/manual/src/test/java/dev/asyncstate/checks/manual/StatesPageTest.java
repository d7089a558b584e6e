package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatesPageTest {
  private final List<Object> shown = new ArrayList<>();

  @Test
  void threeBranchesCoverFiveStates() {
    assertThat(label(AsyncState.initial(null))).isEqualTo("Loading");
    assertThat(label(AsyncState.pending("a", null))).isEqualTo("Loading");
    assertThat(label(AsyncState.success("a", List.of("Ada")))).isEqualTo("1 found");
    assertThat(label(AsyncState.failure("a", null, new IOException("offline"))))
        .isEqualTo("Sorry: offline");
    assertThat(label(AsyncState.aborted("a", null, AbortReason.CLOSED)))
        .isEqualTo("Sorry: The run was aborted (closed)");
  }

  @Test
  void aChainCallsTheBranchThatFits() {
    AsyncState<String, List<String>> preview = AsyncState.success("a", List.of("Ada", "Alan"));
    preview.map(List::size).onSuccess(count -> show(count)).onFailure(error -> show(error));

    assertThat(shown).containsExactly(2);
  }

  private static String label(AsyncState<String, List<String>> state) {
    String label =
        state.match(
            pending -> "Loading",
            names -> names.size() + " found",
            error -> "Sorry: " + error.getMessage());
    return label;
  }

  private void show(Object value) {
    shown.add(value);
  }
}
