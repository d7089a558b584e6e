package dev.asyncstate.internal.writes;

import static java.time.Duration.ofHours;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Pages;
import dev.asyncstate.Source;
import dev.asyncstate.storage.TextCodec;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A create's arguments are its temporary id, and its reply is the real one. */
class CreatedRowTest extends WritesFixture {
  private Outbox outbox;
  private Mutation<String, String> create;
  private Mutation<String, String> rename;

  private Mutation.Builder<String, String> creating(Source<String, String> lists) {
    return writing()
        .optimistic(
            lists, (id, list) -> add(":" + id, list), (id, real, list) -> add(":" + real, list));
  }

  private Source<String, String> cachedStream() {
    return manualStream()
        .cache(CachePolicy.<String, String>builder().freshFor(ofHours(1)).build())
        .build();
  }

  private void startOutbox() {
    outbox =
        Outbox.builder(disk.open(), behind)
            .scheduler(time)
            .onUncaught(uncaught::add)
            .permanentIf(error -> error == boom)
            .build();
    rename = writing().outbox(outbox, "rename", new TextCodec()).build();
    create =
        writing()
            .outbox(outbox, "create", new TextCodec())
            .rewrites(rename, (id, real, edit) -> edit.replace(id, real))
            .build();
    logIn("ann");
  }

  private void logIn(String user) {
    var unused = outbox.start(user);
    advance(0);
  }

  private void send(Mutation<String, String> mutation, String args) {
    mutation.send(args);
    advance(0);
  }

  private void reply(String value) {
    replies.get(replies.size() - 1).complete(value);
    advance(0);
  }

  @Test
  void aWriteThatIsMadeAfterTheReplyIsStoredAndSentWithTheRealId() {
    startOutbox();
    send(create, "tmp");
    reply("7");
    send(rename, "tmp:title");

    assertThat(sent).containsExactly("tmp", "7:title");
    assertThat(disk.values()).singleElement().asString().contains("7:title");
  }

  @Test
  void aTemporaryIdThatIsUsedAgainMeansTheLaterRow() {
    startOutbox();
    send(create, "tmp");
    reply("7");
    send(create, "tmp");
    send(rename, "tmp:early");
    reply("8");
    reply("ok");
    send(rename, "tmp:late");

    assertThat(sent).containsExactly("tmp", "tmp", "8:early", "8:late");
  }

  @Test
  void aReplyRewritesNoWriteOfAnotherUserOrAfterALogOut() {
    startOutbox();
    send(rename, "tmp:refused");
    replies.get(0).completeExceptionally(boom);
    logIn("bob");
    send(create, "tmp");
    reply("7");
    logIn("ann");
    send(rename, "tmp:ann");
    assertThat(outbox.writes().getState())
        .extracting(Outbox.Write::getArgs)
        .containsExactly("tmp:refused", "tmp:ann");

    var unused = outbox.clear();
    logIn("bob");
    send(rename, "tmp:bob");
    assertThat(sent).endsWith("tmp:bob");
  }

  @Test
  void aStreamThatOutrunsTheReplyShowsTheRowOnceAndStaysOpen() {
    Source<String, String> lists = cachedStream();
    List<String> frames = shown(lists.of("a"));
    streams.get(0).emit("A");
    creating(lists).build().send("tmp");
    streams.get(0).emit("A 7 other");
    reply("7");

    assertThat(frames).containsExactly("A", "A tmp", "A 7", "A 7 other");
    assertThat(streams).hasSize(1);
  }

  @Test
  void aStreamThatEndsWhileItsValueIsPutOffIsReloaded() {
    Source<String, String> lists = cachedStream();
    List<String> frames = shown(lists.of("a"));
    streams.get(0).emit("A");
    creating(lists).build().send("tmp");
    streams.get(0).emit("A 7 other");
    streams.get(0).complete();
    reply("7");
    streams.get(1).emit("A 7 other");

    assertThat(frames).containsExactly("A", "A tmp", "A 7", "A 7 other");
  }

  @Test
  void aStreamsFirstValueAndItsEndWaitForTheReply() {
    Source<String, String> lists = cachedStream();
    creating(lists).build().send("tmp");
    List<String> frames = shown(lists.of("a"));
    streams.get(0).emit("A 7");
    streams.get(0).complete();
    reply("7");

    assertThat(frames).containsExactly("A 7");
    assertState(lists.of("a"), "success(a) A 7");
  }

  @Test
  void aSourceWithNoCacheKeepsItsValueAndReloadsAfterTheReply() {
    Source<String, String> list = reading().build();
    create = creating(list).build();
    list.run("a");
    List<String> frames = shown(list);
    create.send("tmp");
    server.put("a", "A 7 other");
    list.refresh();
    advance(20_000);
    reply("7");
    advance(100);

    assertThat(frames).containsExactly("A", "A tmp", "A 7", "A 7 other");
  }

  @Test
  void aFirstRunWithNoCacheWaitsForTheReply() {
    Source<String, String> list = reading().build();
    creating(list).build().send("tmp");
    server.put("a", "A 7");
    list.run("a");
    List<String> frames = shown(list);
    reply("7");

    assertThat(frames).containsExactly("A 7");
  }

  @Test
  void aFirstLoadWaitsFifteenSecondsAtMostForAWriteThatHangs() {
    Source<String, String> lists = words();
    creating(lists).build().send("tmp");
    List<String> frames = shown(lists.of("a"));
    advance(14_999);
    assertThat(frames).isEmpty();

    advance(1);
    assertState(lists.of("a"), "success(a) A tmp");
  }

  @Test
  void theWaitOfAFirstLoadLeavesNoTimer() {
    Source<String, String> lists = words();
    creating(lists).build().send("tmp");
    shown(lists.of("a"));
    int waiting = time.pendingTimers();
    reply("7");

    assertThat(time.pendingTimers()).isEqualTo(waiting - 1);
  }

  /** The second page holds the real row. A row's identity is its text before any slash. */
  private Pager<String> pagerThatWaitsFor(String realRow) {
    Source<String, Pages<String>> lists =
        Pager.<String, Integer, String>from(
                0,
                (filter, at) ->
                    completedFuture(new Page<>(List.of(at == 0 ? "A" : realRow), at + 1)),
                row -> row.split("/", -1)[0])
            .scheduler(time)
            .build();
    Pager<String> pager = Pager.over(lists.of("a"));
    pager.loadNext();
    writing()
        .optimistic(
            lists,
            (id, pages) ->
                pages.getItems().contains(realRow) && realRow.startsWith(id)
                    ? pages
                    : pages.append(id),
            (id, real, pages) -> pages.append(real))
        .build()
        .send("tmp");
    pager.loadNext();
    return pager;
  }

  @Test
  void aFurtherPageWaitsForTheReplyAndShowsTheRowOnce() {
    Pager<String> pager = pagerThatWaitsFor("7");
    advance(14_999);
    assertThat(pager.getState().getData().getItems()).containsExactly("A", "tmp");
    reply("7");
    assertThat(pager.getState().isSuccess()).isTrue();
    assertThat(pager.getState().getData().getItems()).containsExactly("A", "7");
  }

  @Test
  void aPageThatHasStoppedWaitingShowsBothRowsOnlyUntilTheReply() {
    Pager<String> pager = pagerThatWaitsFor("7");
    advance(15_000);
    assertThat(pager.getState().getData().getItems()).containsExactly("A", "7", "tmp");
    reply("7");
    assertThat(pager.getState().getData().getItems()).containsExactly("A", "7");
  }

  @Test
  void aRowThatNamesItsTemporaryIdShowsOnceEvenThen() {
    Pager<String> pager = pagerThatWaitsFor("tmp/7");
    advance(15_000);
    assertThat(pager.getState().getData().getItems()).containsExactly("A", "tmp/7");
  }
}
