package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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

  @Test
  void pendingCarriesThePreviousKeysData() {
    Source<String, String> weather =
        Source.<String, String>builder()
            .async(
                ctx ->
                    ctx.getArgs().equals("Oslo")
                        ? CompletableFuture.completedFuture("snow")
                        : new CompletableFuture<>())
            .build();

    weather.run("Oslo"); // succeeds with "snow"
    weather.run("Lima"); // Pending for Lima, with "snow"
    boolean dimmed = weather.getState().isPreviousData();

    assertThat(dimmed).isTrue();
    assertThat(weather.getState().getData()).isEqualTo("snow");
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
