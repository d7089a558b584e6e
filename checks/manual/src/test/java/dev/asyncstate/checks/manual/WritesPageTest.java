package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WritesPageTest {
  interface Api {
    CompletableFuture<Void> add(String zone);
  }

  @Test
  void aRefusedFavouriteShowsAndIsTakenBack() {
    CompletableFuture<Void> reply = new CompletableFuture<>();
    Api api = zone -> reply;
    Source<Void, Set<String>> favourites =
        Source.<Void, Set<String>>builder().initialValue(Set.of()).build();
    Source<Void, String> summary = Source.<Void, String>builder().build();

    CompletableFuture<Void> saved =
        favourites.updateOptimistically(
            zones -> with(zones, "Asia/Tokyo"), () -> api.add("Asia/Tokyo"), summary);

    assertThat(favourites.getState().getData()).containsExactly("Asia/Tokyo");
    reply.completeExceptionally(new IOException("refused"));
    assertThat(favourites.getState().getData()).isEmpty();
    assertThat(saved).isCompletedExceptionally();
  }

  private static Set<String> with(Set<String> zones, String zone) {
    Set<String> all = new HashSet<>(zones);
    all.add(zone);
    return all;
  }
}
