package dev.asyncstate.checks.manual;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class PagingPageTest {
  private final List<String> shown = new ArrayList<>();

  interface Api {
    CompletableFuture<Page<Integer, String>> page(int cursor);
  }

  @Test
  void pagesAddUpUntilTheEnd() {
    Api api = n -> completedFuture(new Page<>(List.of("zone" + n), n == 0 ? 1 : null));

    Source<Integer, Page<Integer, String>> loader =
        Source.<Integer, Page<Integer, String>>builder()
            .async(ctx -> api.page(ctx.getArgs()))
            .build();
    Pager<String> zones = Pager.of(loader, 0);

    zones.subscribe(state -> state.onSuccess(pages -> show(pages.getItems(), pages.hasNext())));
    zones.loadNext();

    zones.loadNext();
    assertThat(shown).containsExactly("[zone0] true", "[zone0, zone1] false");
  }

  private void show(List<String> items, boolean more) {
    shown.add(items + " " + more);
  }
}
