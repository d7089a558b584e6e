package dev.asyncstate.internal.writes;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Pages;
import dev.asyncstate.Registry;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.storage.TextCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first start is offline, and the list has only its initial value to show a new row on. */
class UnloadedListTest extends WritesFixture {
  private final Signal online = new Signal(false);
  private final CachePolicy<Object, Object> hour =
      CachePolicy.builder().freshFor(ofHours(1)).build();

  private Source<String, String> lists(boolean cached) {
    var builder = reading().initialValue("-").waitWhileOffline(online);
    return (cached ? builder.cache(hour) : builder).build();
  }

  private Mutation.Builder<String, String> creating(Source<String, String> lists) {
    return writing()
        .optimistic(
            lists, (id, list) -> add(":" + id, list), (id, real, list) -> add(":" + real, list));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNewRowShowsAtOnceAndIsNoSuccessUntilTheListHasLoaded(boolean cached) {
    Source<String, String> lists = lists(cached);
    List<String> frames = shown(lists.of("a"));
    List<String> successes = new ArrayList<>();
    lists.of("a").subscribe(state -> state.onSuccess(successes::add));
    creating(lists).build().send("tmp");
    assertState(lists.of("a"), "pending(a) - tmp");
    assertThat(lists.of("a").getState().getDataTimestamp()).isNull();
    assertThat(lists.of("a").getState().isPreviousData()).isFalse();

    server.put("a", "A 7");
    replies.get(0).complete("7");
    assertState(lists.of("a"), "pending(a) - 7");
    online.set(true);
    advance(100);
    assertThat(frames).containsExactly("-", "- tmp", "- 7", "A 7");
    assertThat(successes).containsExactly("A 7");
  }

  @Test
  void itShowsAgainAfterARestartUntilItIsRefused() {
    Outbox before = Outbox.builder(disk.open(), behind).scheduler(time).build();
    creating(lists(true)).outbox(before, "create", new TextCodec()).build().send("tmp");
    var unused = before.closeAsync();
    advance(0);

    Source<String, String> lists = lists(true);
    Outbox outbox =
        Outbox.builder(disk.open(), behind).scheduler(time).permanentIf(error -> true).build();
    creating(lists).outbox(outbox, "create", new TextCodec()).build();
    unused = outbox.start();
    advance(0);
    List<String> frames = shown(lists.of("a"));
    replies.get(0).completeExceptionally(boom);
    assertThat(frames).containsExactly("- tmp", "-");
  }

  @Test
  void itStaysWithItsKeyAndItsPayloadEvenOnceConfirmed() {
    Source<String, String> lists = lists(true);
    lists.mergePayload(Map.of("user", "ann"));
    shown(lists.of("a"));
    shown(lists.of("b"));
    Mutation<String, String> everywhere = creating(lists).build();
    everywhere.send("early");
    replies.get(0).complete("7");
    everywhere.send("tmp");
    writing().optimistic(lists, WritesFixture::keyOf, WritesFixture::add).build().send("a:x");
    assertState(lists.of("a"), "pending(a) - 7 tmp x");
    assertState(lists.of("b"), "pending(b) - 7 tmp");

    lists.mergePayload(Map.of("user", "bob"));
    replies.get(1).complete("8");
    assertState(lists.of("a"), "pending(a) -");
  }

  @Test
  void thePartialListIsNeitherCachedNorASuccessInASnapshot() {
    SourceKey<String, String> key = SourceKey.of("lists");
    Registry registry = Registry.builder().defaults(all -> all.scheduler(time)).build();
    Source<String, String> lists =
        registry.register(
            key,
            source ->
                source.cache(hour).initialValue("-").waitWhileOffline(online).sync(run -> "A"));
    lists.run("a");
    creating(lists).build().send("tmp");
    replies.get(0).complete("7");

    assertState(lists, "pending(a) - 7");
    assertThat(lists.cache().getSize()).isZero();
    assertThat(registry.snapshot().getStates()).isEmpty();
  }

  @Test
  void aPagedListStartsFromEmptyPagesAndLendsItsNewRow() {
    Source<String, Pages<String>> lists =
        Pager.from(
                0,
                (String filter, Integer at) ->
                    after(100, () -> "old" + at).thenApply(row -> new Page<>(List.of(row), at + 1)),
                String::toString)
            .initialValue(Pages.empty())
            .waitWhileOffline(online)
            .scheduler(time)
            .cache(hour)
            .build();
    Pager<String> pager = Pager.over(lists.of("a"));
    pager.subscribe(state -> {});
    Mutation<String, String> create =
        writing().optimistic(lists, (row, pages) -> pages.prepend(row)).build();
    create.send("new");
    create.send("new");
    assertThat(pager.getState().isPending()).isTrue();
    assertThat(pager.getState().getData().getItems()).containsExactly("new");
    assertThat(pager.getState().getData().hasNext()).isFalse();
    var detail = words().of("new").withPlaceholder(pager, (id, pages) -> pages.getItems().get(0));
    assertThat(detail.getState().getData()).isEqualTo("new");

    online.set(true);
    advance(100);
    pager.loadNext();
    advance(100);
    assertThat(pager.getState().getData().getItems()).containsExactly("new", "old0", "old1");
  }
}
