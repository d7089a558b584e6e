package dev.asyncstate.internal.paging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Page;
import dev.asyncstate.PageLoader;
import dev.asyncstate.Pager;
import dev.asyncstate.Pages;
import dev.asyncstate.PagingPolicy;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Run;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.fixtures.SourceFixture;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.FileStorage;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server pages its rows by offset, two at a time. A row's identity is its first letter. */
class PagedSourceTest extends SourceFixture {
  private static final Codec<List<String>> ROWS =
      new Codec<>() {
        @Override
        public byte[] encode(List<String> value) {
          return String.join(" ", value).getBytes(UTF_8);
        }

        @Override
        public List<String> decode(byte[] bytes) {
          return List.of(new String(bytes, UTF_8).split(" ", -1));
        }
      };

  private final List<String> rows = new ArrayList<>(List.of("a", "b", "c", "d", "e", "f", "g"));
  private final List<Integer> asked = new ArrayList<>();
  private int failures;
  private Source<String, Pages<String>> list;
  private Pager<String> pager;

  private SourceBuilder<String, Pages<String>> paged(PagingPolicy policy) {
    return Pager.<String, Integer, String>source(
            0, (ctx, from) -> page(from), row -> row.charAt(0), policy)
        .scheduler(time)
        .onUncaught(uncaught::add);
  }

  private SourceBuilder<String, Pages<String>> paged() {
    return paged(PagingPolicy.defaults());
  }

  private SourceBuilder<String, Pages<String>> cached() {
    return paged().cache(CachePolicy.builder().build());
  }

  private CompletableFuture<Page<Integer, String>> page(int from) {
    asked.add(from);
    if (failures-- > 0) {
      throw boom;
    }
    int to = Math.min(from + 2, rows.size());
    Page<Integer, String> page = new Page<>(rows.subList(from, to), to == rows.size() ? null : to);
    return after(100, () -> "").thenApply(unused -> page);
  }

  private void open(Source<String, Pages<String>> lists) {
    open(lists, "open");
  }

  private void open(Source<String, Pages<String>> lists, String key) {
    list = lists.of(key);
    pager = Pager.over(list);
    pager.subscribe(state -> {});
    advance(100);
  }

  private void next() {
    pager.loadNext();
    advance(100);
  }

  private String shown() {
    return String.join(" ", pager.getState().getData().getItems());
  }

  @Test
  void aPageThatWaitedForTheNetworkDoesNotTakeThePlaceOfTheReload() {
    Signal online = new Signal(true);
    open(paged().waitWhileOffline(online).reloadOn(online).build());
    online.set(false);
    rows.set(0, "a2");
    pager.loadNext();
    online.set(true);
    advance(10_000);

    assertThat(shown()).isEqualTo("a2 b c d");
    assertThat(asked).containsExactly(0, 2, 0, 2);
  }

  @Test
  void aRefreshThatReplacesSuchAPageIsTheOnlyReload() {
    Signal online = new Signal(true);
    open(paged().waitWhileOffline(online).reloadOn(online).build());
    online.set(false);
    pager.loadNext();
    online.set(true);
    list.refresh();
    advance(10_000);

    assertThat(asked).containsExactly(0, 2, 0);
  }

  @Test
  void aRowThatIsPutFirstWhileTheTopPageLoadsComesBackWithThatPage() {
    List<CompletableFuture<Page<Integer, String>>> pages = new ArrayList<>();
    Source<String, Pages<String>> lists =
        Pager.<String, Integer, String>source(
                0,
                (ctx, from) -> {
                  pages.add(new CompletableFuture<>());
                  return pages.get(pages.size() - 1);
                },
                row -> row,
                PagingPolicy.defaults().maxPages(1))
            .cache(CachePolicy.builder().build())
            .scheduler(time)
            .build();
    open(lists);
    Page<Integer, String> top = new Page<>(List.of("a"), 1);
    Page<Integer, String> second = new Page<>(List.of("b"), null);
    pages.get(0).complete(top);
    pager.loadNext();
    pages.get(1).complete(second);
    lists.run("open");
    Pager.over(lists).loadPrevious();

    var unused =
        list.updateOptimistically(
            all -> all.prepend("new"), () -> CompletableFuture.completedFuture("ok"));
    pager.loadPrevious();
    pages.get(3).complete(top);
    pager.loadNext();
    pages.get(4).complete(second);
    pages.get(2).complete(top);

    assertThat(shown()).isEqualTo("new a");
  }

  @Test
  void aListStillGrowsWhileACreateGetsNoAnswer() {
    Source<String, Pages<String>> lists = cached().build();
    open(lists);
    CompletableFuture<String> reply = new CompletableFuture<>();
    Mutation.<String, String>builder()
        .scheduler(time)
        .async(run -> reply)
        .optimistic(lists, (id, all) -> all.prepend(id), (id, real, all) -> all.prepend(real))
        .build()
        .send("?");

    next();
    advance(15_000);
    assertThat(shown()).isEqualTo("? a b c d");
    next();
    reply.complete("z");

    assertThat(shown()).isEqualTo("z a b c d e f");
  }

  @Test
  void pagersOverOneKeyShowOneListAndAddAPageOnce() {
    Source<String, Pages<String>> lists = cached().build();
    open(lists);
    lists.run("open");
    Pager<String> other = Pager.over(lists);
    other.loadNext();
    next();
    assertThat(shown()).isEqualTo("a b c d");
    next();
    assertThat(other.getState().getData().getItems()).hasSize(6);
  }

  @Test
  void aRowThatShiftsShowsOnceAndOutlivesItsFirstPage() {
    open(paged(PagingPolicy.defaults().maxPages(2)).build());
    rows.add(0, "z");
    next();
    assertThat(shown()).isEqualTo("a b c");
    next();
    assertThat(shown()).isEqualTo("b c d e");
  }

  @Test
  void goingBackToATopPageThatHasGrownLeavesNoGap() {
    PageLoader<String, String, String> byRow =
        (ctx, first) ->
            page(Math.max(0, rows.indexOf(first)))
                .thenApply(page -> new Page<>(page.getItems(), rows.get(page.getNext())));
    open(
        Pager.source("top", byRow, row -> row, PagingPolicy.defaults().maxPages(2))
            .scheduler(time)
            .build());
    next();
    next();
    rows.add(0, "z");
    pager.loadPrevious();
    advance(100);
    assertThat(shown()).isEqualTo("z a");
    next();
    assertThat(shown()).isEqualTo("z a b c");
  }

  @Test
  void aListThatShowsGoesOnGrowingAfterItsEntryIsEvicted() {
    Source<String, Pages<String>> lists = paged().cacheWith(cache -> cache.maximumSize(1)).build();
    open(lists);
    lists.of("other").run();
    advance(100);
    next();
    next();
    assertThat(shown()).isEqualTo("a b c d e f");
  }

  @Test
  void aRowThatWasPutFirstShowsAsALaterPageHasIt() {
    open(cached().build());
    var unused = list.updateOptimistically(pages -> pages.prepend("c1"), () -> completedFuture(0));
    rows.set(2, "c2");
    next();
    assertThat(shown()).isEqualTo("c2 a b d");
  }

  @Test
  void theTopCanBeReachedWithNoPreviousCursors() {
    open(paged(PagingPolicy.defaults().maxPages(1)).build());
    next();
    next();
    pager.refresh();
    advance(100);
    assertThat(shown()).isEqualTo("e f");
    for (int i = 0; i < 3; i++) {
      pager.loadPrevious();
      advance(100);
    }
    assertThat(shown()).isEqualTo("a b");
    assertThat(asked).containsExactly(0, 2, 4, 4, 2, 0);
  }

  @Test
  void aWriteConfirmedDuringALoadReachesEachRowOnce() {
    for (var builder : List.of(cached(), paged(), paged().clearDataOnRun())) {
      open(builder.build());
      pager.loadNext();
      var unused =
          list.updateOptimistically(pages -> pages.map(row -> row + "*"), () -> completedFuture(1));
      advance(100);
      assertThat(shown()).isEqualTo("a* b* c* d*");
    }
  }

  @Test
  void editsHoldAsPagesCome() {
    open(cached().build());
    var unused =
        list.updateOptimistically(
            pages -> pages.prepend("y").append("z").filter(row -> !row.startsWith("c")),
            () -> after(500, () -> ""));
    next();
    assertThat(shown()).isEqualTo("y a b d z");
    list.update(pages -> pages.map(row -> row + "*"));
    next();
    assertThat(shown()).isEqualTo("y a* b* d* e f z");
  }

  @Test
  void aPageMakesTheListNoYounger() {
    open(paged().cache(CachePolicy.builder().freshFor(ofMillis(150)).build()).build());
    Instant loaded = pager.getState().getDataTimestamp();
    next();
    assertThat(pager.getState().getDataTimestamp()).isEqualTo(loaded);
    advance(60);
    list.run();
    advance(200);
    assertThat(asked).containsExactly(0, 2, 0, 2);
  }

  @Test
  void anInvalidationReplacesALoadAndNoLoadReplacesIt() {
    open(cached().build());
    pager.loadNext();
    list.invalidate();
    assertOutcome(pager.loadNext(), "dropped(NEXT) Pages[a, b]");
    assertThat(pager.getState().getArgs()).isEqualTo(Pager.Load.REFRESH);
    advance(200);
    assertThat(shown()).isEqualTo("a b");
  }

  @Test
  void aPageOfAListThatWasReplacedIsLeftOut() {
    Source<String, Pages<String>> lists = cached().build();
    open(lists);
    rows.set(0, "z");
    lists.refresh("open");
    advance(50);
    Run<Pager.Load, Pages<String>> late = pager.loadNext();
    advance(100);
    assertThat(late.getOutcome().isAborted()).isTrue();
    assertThat(pager.getState().isSuccess()).isTrue();
    assertThat(shown()).isEqualTo("z b");
  }

  @Test
  void eachPageOfARefreshHasItsOwnTimeoutAndRetry() {
    open(paged().timeout(ofMillis(150)).retry(RetryPolicy.fixed(1, ofMillis(10))).build());
    next();
    pager.refresh();
    failures = 1;
    advance(210);
    assertThat(pager.getState().isSuccess()).isTrue();
    assertThat(asked).containsExactly(0, 2, 0, 2, 2);
  }

  @Test
  void aRetryRepeatsTheCallThatFailed() {
    open(paged().build());
    failures = 1;
    next();
    pager.retry();
    advance(100);
    assertThat(asked).containsExactly(0, 2, 2);
    failures = 1;
    pager.refresh();
    pager.retry();
    advance(200);
    assertThat(asked).containsExactly(0, 2, 2, 0, 0, 2);
    assertThat(shown()).isEqualTo("a b c d");
  }

  @Test
  void aRefreshOfTheFirstPageKeepsTheOldRowsUntilItComes() {
    open(paged(PagingPolicy.defaults().refreshFirstPageOnly()).build());
    next();
    pager.refresh();
    assertThat(shown()).isEqualTo("a b c d");
    advance(100);
    assertThat(shown()).isEqualTo("a b");
  }

  @Test
  void aStaleStoredListReopensOfflineWithItsCursorsAndIdentity(@TempDir Path folder) {
    var builder =
        paged()
            .cache(
                CachePolicy.<String, Pages<String>>builder()
                    .freshFor(ofMillis(1))
                    .storage(new FileStorage(folder), Pages.codec(ROWS), Runnable::run)
                    .build());
    try (var lists = builder.build()) {
      open(lists);
      next();
    }
    failures = 1;
    try (var lists = builder.build()) {
      open(lists);
      assertThat(pager.getState().getData().prepend("c*").getItems())
          .containsExactly("c*", "a", "b", "d");
      next();
      assertThat(shown()).isEqualTo("a b c d e f");
    }
  }

  @Test
  void cursorsOfAnotherTypeNeedACodecOfTheirOwn() throws Exception {
    Codec<Duration> cursors =
        new Codec<>() {
          @Override
          public byte[] encode(Duration cursor) {
            return cursor.toString().getBytes(UTF_8);
          }

          @Override
          public Duration decode(byte[] bytes) {
            return Duration.parse(new String(bytes, UTF_8));
          }
        };
    List<Duration> loaded = new ArrayList<>();
    Source<String, Pages<String>> lists =
        Pager.<String, Duration, String>source(
                Duration.ZERO,
                (ctx, at) -> {
                  loaded.add(at);
                  return completedFuture(
                      new Page<>(List.of("at" + at.toMillis()), at.plusMillis(5)));
                },
                row -> row)
            .cache(CachePolicy.builder().freshFor(Duration.ofHours(1)).build())
            .scheduler(time)
            .build();
    Pages<String> first = lists.run("one").get();
    assertThatThrownBy(() -> Pages.codec(ROWS).encode(first)).hasMessageContaining("Duration");

    Codec<Pages<String>> codec = Pages.codec(ROWS, cursors);
    lists.cache().put("two", codec.decode(codec.encode(first)));
    open(lists, "two");
    next();
    assertThat(shown()).isEqualTo("at0 at5");
    assertThat(loaded).containsExactly(Duration.ZERO, ofMillis(5));
  }

  @Test
  void theStoredLayoutStaysReadable() {
    String layout = "1;1;0;,sYQ,;1,i2,,l3;1,l3,d2020-01-02,t2020-01-02T00:00:00Z";
    assertThat(Pages.restore(List.of("a", "b", "c"), layout).layout()).isEqualTo(layout);
    assertThatThrownBy(() -> Pages.restore(List.of("a"), layout)).hasMessageContaining("items");
  }

  @Test
  void closingAPagerLeavesItsSourceOpen() {
    open(cached().build());
    Run<Pager.Load, Pages<String>> run = pager.loadNext();
    pager.close();
    assertThat(run.getOutcome().isAborted()).isTrue();
    assertThat(pager.loadNext().getOutcome().isAborted()).isTrue();
    pager = Pager.over(list);
    next();
    assertThat(shown()).isEqualTo("a b c d");
  }

  @Test
  void aSourceThatIsNotPagedIsRefused() {
    assertThatThrownBy(() -> Pager.over(Source.<String, Pages<String>>builder().build()))
        .hasMessageContaining("Pager.source");
  }
}
