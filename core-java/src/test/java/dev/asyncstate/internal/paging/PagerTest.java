package dev.asyncstate.internal.paging;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The server has pages 0 to 3, each with one item: the edition and the page's number. */
class PagerTest extends SourceFixture {
  private final List<Integer> asked = new ArrayList<>();
  private final Set<Integer> failOnce = new HashSet<>();
  private String edition = "a";

  private SourceBuilder<Integer, Page<Integer, String>> bareLoader() {
    return Source.<Integer, Page<Integer, String>>builder()
        .scheduler(time)
        .onUncaught(uncaught::add);
  }

  private SourceBuilder<Integer, Page<Integer, String>> loader() {
    return bareLoader()
        .async(
            context -> {
              int n = context.getArgs();
              asked.add(n);
              return after(100, () -> item(n))
                  .thenApply(
                      item ->
                          new Page<>(List.of(item), n == 3 ? null : n + 1)
                              .withPrevious(n == 0 ? null : n - 1));
            });
  }

  private String item(int page) {
    if (failOnce.remove(page)) {
      throw boom;
    }
    return edition + page;
  }

  private void next(Pager<String> pager, int pages) {
    for (int i = 0; i < pages; i++) {
      pager.loadNext();
      advance(100);
    }
  }

  private static List<String> items(Pager<String> pager) {
    return pager.getState().getData().getItems();
  }

  @Test
  void eachPageIsLoadedOnceUntilTheEnd() {
    Pager<String> pager = Pager.of(loader().build(), 0);
    pager.loadNext();
    assertOutcome(pager.loadNext(), "dropped(NEXT)");
    advance(100);
    assertThat(pager.getState().getData().hasNext()).isTrue();
    next(pager, 6);
    assertThat(asked).containsExactly(0, 1, 2, 3);
    assertThat(items(pager)).containsExactly("a0", "a1", "a2", "a3");
    assertThat(pager.getState().getData().hasNext()).isFalse();
    assertThat(pager.getState().isSuccess()).isTrue();
  }

  @Test
  void aListCanBeEnteredInTheMiddle() {
    Pager<String> pager = Pager.of(loader().build(), 1);
    next(pager, 1);
    pager.loadPrevious();
    assertThat(pager.getState().getArgs()).isEqualTo(Pager.Load.PREVIOUS);
    assertThat(items(pager)).containsExactly("a1");
    advance(100);
    assertThat(items(pager)).containsExactly("a0", "a1");
    assertThat(pager.loadPrevious().getOutcome().isAborted()).isTrue();
  }

  @Test
  void pastTheCapThePageAtTheOtherEndGoesAndCanComeBack() {
    Pager<String> pager = Pager.of(loader().build(), 0, 2);
    next(pager, 3);
    assertThat(items(pager)).containsExactly("a1", "a2");
    pager.loadPrevious();
    advance(100);
    assertThat(items(pager)).containsExactly("a0", "a1");
    assertThat(pager.getState().getData().hasNext()).isTrue();
  }

  @Test
  void aFailureKeepsThePagesAndTheNextCallTriesAgain() {
    Pager<String> pager = Pager.of(loader().build(), 0);
    failOnce.add(1);
    next(pager, 2);
    assertThat(pager.getState().getError()).isSameAs(boom);
    assertThat(items(pager)).containsExactly("a0");
    next(pager, 1);
    assertThat(items(pager)).containsExactly("a0", "a1");
  }

  @Test
  void eachPageHasTheLoadersRetriesAndIsNotCached() {
    CachePolicy<Integer, Page<Integer, String>> cache =
        CachePolicy.<Integer, Page<Integer, String>>builder().build();
    Pager<String> pager =
        Pager.of(loader().cache(cache).retry(RetryPolicy.fixed(1, ofMillis(10))).build(), 0);
    failOnce.add(0);
    pager.loadNext();
    advance(210);
    assertThat(items(pager)).containsExactly("a0");
    edition = "b";
    pager.refresh();
    advance(100);
    assertThat(items(pager)).containsExactly("b0");
  }

  @Test
  void aRefreshReplacesAllPagesAtOnceAndSupersedesALoad() {
    Pager<String> pager = Pager.of(loader().build(), 0);
    next(pager, 2);
    pager.subscribe(state -> log.add(state.getStatus() + " " + state.getData().getItems()));
    pager.loadNext();
    advance(50);
    edition = "b";
    pager.refresh();
    advance(1000);
    assertThat(log)
        .containsExactly(
            "SUCCESS [a0, a1]", "PENDING [a0, a1]", "PENDING [a0, a1]", "SUCCESS [b0, b1]");
  }

  @Test
  void aRefreshThatFailsHalfWayKeepsTheOldPagesAlone() {
    Pager<String> pager = Pager.of(loader().build(), 0);
    next(pager, 2);
    edition = "b";
    failOnce.add(1);
    pager.refresh();
    advance(1000);
    assertThat(pager.getState().getError()).isSameAs(boom);
    assertThat(items(pager)).containsExactly("a0", "a1");
  }

  @Test
  void aCursorThatComesRoundAgainEndsTheList() {
    Pager<String> pager =
        Pager.of(
            bareLoader().sync(c -> new Page<>(List.of("p" + c.getArgs()), 1 - c.getArgs())).build(),
            0);
    next(pager, 5);
    assertThat(items(pager)).containsExactly("p0", "p1");
  }

  @Test
  void aLongListFromASynchronousLoaderRefreshesWithoutRecursion() {
    Pager<String> pager =
        Pager.of(
            bareLoader().sync(c -> new Page<>(List.of(edition), c.getArgs() + 1)).build(), 0, 3000);
    next(pager, 3000);
    edition = "b";
    pager.refresh();
    assertThat(items(pager)).hasSize(3000).containsOnly("b");
  }

  @Test
  void aNullPageIsAFailureThatSaysSo() {
    Pager<String> pager = Pager.of(bareLoader().sync(context -> null).build(), 0);
    pager.loadNext();
    assertThat(pager.getState().getError()).hasMessageContaining("page of a pager's loader");
  }

  @Test
  void thePagerFollowsItsLoadersClearAndClose() {
    Source<Integer, Page<Integer, String>> loader = loader().build();
    Pager<String> pager = Pager.of(loader, 0);
    pager.onClose(() -> log.add("closed"));
    next(pager, 1);
    pager.loadNext();
    loader.clear();
    advance(100);
    assertThat(describe(pager.getState())).isEqualTo("initial");
    next(pager, 1);
    assertThat(items(pager)).containsExactly("a0");
    loader.close();
    assertThat(log).containsExactly("closed");
  }

  @Test
  void aResetOrACloseAbortsThePageThatIsLoading() {
    Source<Integer, Page<Integer, String>> loader = loader().build();
    Pager<String> pager = Pager.of(loader, 0);
    next(pager, 1);
    pager.loadNext();
    pager.reset();
    assertThat(loader.getState().isAborted()).isTrue();
    assertThat(describe(pager.getState())).isEqualTo("initial");
    pager.loadNext();
    pager.close();
    assertThat(asked).containsExactly(0, 1, 0);
    assertThat(loader.getState().isAborted()).isTrue();
    assertThat(loader.isClosed()).isFalse();
  }

  @Test
  void badArgumentsAreNamed() {
    assertThatThrownBy(() -> Pager.of(loader().build(), 0, 0)).hasMessageContaining("maxPages");
    assertThatThrownBy(() -> Pager.of(bareLoader().build(), 0)).hasMessageContaining("producer");
  }
}
