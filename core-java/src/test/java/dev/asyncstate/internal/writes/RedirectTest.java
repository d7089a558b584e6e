package dev.asyncstate.internal.writes;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.KeyHold;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Registry;
import dev.asyncstate.Run;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.storage.TextCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A create's arguments are its temporary id, and its reply is the real one. */
class RedirectTest extends WritesFixture {
  private final List<String> asked = new ArrayList<>();
  private final Signal online = new Signal(true);
  private Registry registry;
  private Source<String, String> details;
  private Source<String, String> lists;
  private Outbox outbox;
  private Mutation<String, String> create;
  private Mutation<String, String> edit;

  @BeforeEach
  void launchForAnn() {
    server.put("7", "seven");
    server.put("8", "eight");
    launch();
    logIn("ann");
  }

  private void launch() {
    CachePolicy<Object, Object> hour = CachePolicy.builder().freshFor(ofHours(1)).build();
    registry =
        Registry.builder()
            .defaults(all -> all.scheduler(time).onUncaught(uncaught::add).waitWhileOffline(online))
            .build();
    details =
        registry.register(
            SourceKey.<String, String>of("details"),
            source -> source.cache(hour).async(run -> read(run.getArgs())));
    lists =
        registry.register(
            SourceKey.<String, String>of("lists"), source -> source.cache(hour).sync(run -> "A"));
    outbox =
        Outbox.builder(disk.open(), behind)
            .scheduler(time)
            .onUncaught(uncaught::add)
            .waitWhileOffline(online)
            .permanentIf(error -> error == boom)
            .build();
    edit =
        writing()
            .optimistic(details, WritesFixture::keyOf, WritesFixture::add)
            .registry(registry, "edit")
            .outbox(outbox, "edit", new TextCodec())
            .build();
    create =
        writing()
            .redirects(details, id -> id, real -> real)
            .optimistic(
                lists, (id, list) -> add(":" + id, list), (id, real, list) -> add(":" + real, list))
            .rewrites(edit, (id, real, write) -> write.replace(id, real))
            .registry(registry, "create")
            .outbox(outbox, "create", new TextCodec())
            .build();
  }

  private CompletableFuture<String> read(String id) {
    asked.add(id);
    return server.containsKey(id)
        ? after(100, () -> server.get(id))
        : CompletableFuture.failedFuture(new IllegalStateException("404"));
  }

  private void restart() {
    var unused = outbox.closeAsync();
    advance(0);
    registry.close();
    launch();
  }

  private void logIn(String user) {
    var unused = registry.switchUser(user);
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

  private void refuse() {
    replies.get(replies.size() - 1).completeExceptionally(boom);
    advance(0);
  }

  /** Returns what a detail screen shows, without repeats. */
  private List<String> screen(String id) {
    List<String> frames = new ArrayList<>();
    details
        .of(id)
        .withPlaceholder(
            lists.of("a"),
            (key, list) -> Arrays.asList(list.split(" ")).contains(key) ? "row " + key : null)
        .select(state -> state.isFailure() ? "failed" : Objects.toString(state.getData(), "blank"))
        .subscribe(frames::add);
    return frames;
  }

  @Test
  void aScreenWaitsAndThenShowsTheRealKeyWithItsEditsAndNoBlankFrame() {
    lists.load("a");
    send(create, "tmp");
    List<String> frames = screen("tmp");
    send(edit, "tmp:star");
    advance(60_000);
    assertThat(details.of("tmp").getState().isPending()).isTrue();

    reply("7");
    advance(100);
    assertThat(frames).containsExactly("row tmp", "row 7", "seven star");
    assertThat(asked).containsExactly("7");
    assertState(details.of("tmp"), "success(7) seven star");
    assertThat(details.cache().contains("tmp")).isFalse();

    refuse();
    details.cache().put("7", "put");
    assertThat(frames).endsWith("seven", "put");
  }

  @Test
  void anEditThatMovesToTheRealKeyStaysBelowALaterOne() {
    send(create, "tmp");
    send(edit, "tmp:first");
    send(edit, "7:second");
    List<String> frames = shown(details.of("7"));
    reply("7");
    assertThat(frames).containsExactly("seven second", "seven first second");
  }

  @Test
  void everyWayToReloadItUsesTheRealKey() {
    send(create, "tmp");
    Source<String, String> screen = details.of("tmp");
    screen("tmp");
    var poller = screen.poll(ofSeconds(10));
    reply("7");
    advance(100);
    asked.clear();

    screen.refresh();
    advance(100);
    screen.refresh("tmp");
    advance(100);
    details.invalidate("7");
    advance(100);
    assertThat(asked).containsExactly("7", "7", "7");
    assertThat(screen.run("tmp").getOutcome().getData()).isEqualTo("seven");
    advance(10_000);
    assertThat(asked).containsExactly("7", "7", "7", "7");
    poller.close();
    assertThatIllegalArgumentException().isThrownBy(() -> screen.run("8"));
  }

  @Test
  void aHoldOfTheTemporaryKeyEndsTheWorkForTheRealOne() {
    send(create, "tmp");
    screen("tmp");
    KeyHold hold = details.of("tmp").hold("tmp");
    reply("7");
    assertThat(details.of("tmp").getState().isPending()).isTrue();
    hold.close();
    assertThat(details.of("tmp").getState().isAborted()).isTrue();
  }

  @Test
  void aScreenThatOpensAfterTheReplyHasTheRealKeysEntryAtOnce() {
    send(create, "tmp");
    reply("7");
    details.load("7");
    advance(100);
    assertThat(screen("tmp")).containsExactly("seven");
    assertThat(asked).containsExactly("7");
  }

  @Test
  void afterARestartTheScreenWaitsAgain() {
    online.set(false);
    send(create, "tmp");
    restart();
    // Its request waits for the network before the stored write shows.
    List<String> frames = screen("tmp");
    logIn("ann");
    online.set(true);
    advance(1_000);
    reply("7");
    advance(100);

    assertThat(frames).doesNotContain("failed").endsWith("row 7", "seven");
    assertThat(asked).containsExactly("7");
  }

  @Test
  void aScreenThatHasAskedBeforeTheStoredWriteShowedRecovers() {
    send(create, "tmp");
    restart();
    List<String> frames = screen("tmp");
    logIn("ann");
    assertThat(frames).contains("failed").endsWith("row tmp");
    reply("7");
    advance(100);
    assertThat(frames).endsWith("seven");
  }

  @Test
  void aRefusalFailsTheScreenWithNoRequestAndARetryBringsItBack() {
    send(create, "tmp");
    List<String> frames = screen("tmp");
    refuse();
    details.of("tmp").refresh();
    assertThat(details.of("tmp").getState().getError())
        .isInstanceOf(NoSuchElementException.class)
        .hasCause(boom);

    outbox.writes().getState().get(0).retry();
    advance(0);
    assertThat(frames).endsWith("row tmp");
    reply("7");
    advance(100);
    assertThat(frames).endsWith("seven");
    assertThat(asked).containsExactly("7");
  }

  @Test
  void aDiscardFailsTheScreen() {
    send(create, "tmp");
    List<String> frames = screen("tmp");
    outbox.writes().getState().get(0).discard();
    advance(0);
    assertThat(frames).endsWith("failed");
    assertThat(asked).isEmpty();
  }

  @Test
  void aRunThatIsNotBoundWaitsAndIsThenToldTheRealKey() {
    send(create, "tmp");
    Run<String, String> load = details.load("tmp");
    Run<String, String> inLane = details.lane("x").run("tmp");
    advance(60_000);
    assertThat(load.getOutcome()).isNull();
    reply("7");
    for (Run<String, String> run : List.of(load, inLane, details.run("tmp"))) {
      assertThat(run.getOutcome().getError()).hasMessageContaining("tmp has become 7");
    }
    assertThat(asked).isEmpty();
  }

  @Test
  void anIdThatTheServerKeepsLoadsOnceItIsCreated() {
    send(create, "7");
    List<String> frames = screen("7");
    Run<String, String> load = details.load("7");
    advance(1_000);
    assertThat(asked).isEmpty();
    reply("7");
    advance(100);
    assertThat(frames).endsWith("row 7", "seven");
    assertThat(load.getOutcome().getData()).isEqualTo("seven");
    assertThat(asked).containsExactly("7");
  }

  @Test
  void aTemporaryIdThatIsUsedAgainMeansTheLaterItem() {
    send(create, "tmp");
    List<String> frames = screen("tmp");
    reply("7");
    advance(100);
    send(create, "tmp");
    assertThat(frames).endsWith("seven", "row tmp");
    reply("8");
    advance(100);
    assertState(details.of("tmp"), "success(8) eight");
  }

  @Test
  void aScreenWaitsOnWhenItsUserReturns() {
    online.set(false);
    send(create, "tmp");
    List<String> frames = screen("tmp");
    logIn("bob");
    logIn("ann");
    online.set(true);
    advance(0);
    reply("7");
    advance(100);
    assertThat(frames).doesNotContain("failed").endsWith("seven");
    assertThat(asked).containsExactly("7");
  }

  @Test
  void neitherAnotherUserNorALogOutKeepsTheRedirect() {
    send(create, "tmp");
    reply("7");
    logIn("bob");
    details.load("tmp");
    registry.clear();
    logIn("ann");
    details.load("tmp");
    assertThat(asked).containsExactly("tmp", "tmp");
  }

  @Test
  void theNextUserIsNotLedToTheRealKeyWhichIsAnotherItemForThem() {
    send(create, "tmp");
    screen("tmp");
    reply("7");
    logIn("bob");
    advance(100);
    assertThat(details.of("tmp").getState().isFailure()).isTrue();
    assertThat(asked).containsExactly("7", "tmp");

    logIn("ann");
    advance(100);
    assertState(details.of("tmp"), "success(7) seven");
  }

  @Test
  void aLogOutTakesASourceBackToTheTemporaryKey() {
    send(create, "tmp");
    Source<String, String> held = details.of("tmp");
    reply("7");
    details.clear();
    details.cache().put("7", "another's");
    assertThat(held.getState().getData()).isNull();
    assertThat(held.run().getArgs()).isEqualTo("tmp");
  }

  @Test
  void aRunThatBeganBeforeTheStoredWriteShowedIsNotSentEither() {
    online.set(false);
    send(create, "tmp");
    restart();
    var unused = registry.switchUser("ann");
    Run<String, String> early = details.lane("x").run("tmp");
    advance(0);
    online.set(true);
    advance(1_000);
    assertThat(early.getOutcome()).isNull();
    reply("7");
    assertThat(early.getOutcome().getError()).hasMessageContaining("tmp has become 7");
    assertThat(asked).isEmpty();
  }

  @Test
  void aCreateThatIsDiscardedWhileItsUserIsAwayLeavesNoScreenWaiting() {
    online.set(false);
    send(create, "tmp");
    List<String> frames = screen("tmp");
    logIn("bob");
    outbox.writes().getState().get(0).discard();
    logIn("ann");
    assertThat(frames).endsWith("failed");
  }

  @Test
  void norDoesOneThatIsDiscardedOnceItsMutationHasClosed() {
    send(create, "tmp");
    List<String> frames = screen("tmp");
    create.close();
    advance(1_000);
    assertThat(frames).doesNotContain("failed");
    outbox.writes().getState().get(0).discard();
    assertThat(frames).endsWith("failed");
    assertThat(asked).isEmpty();
  }

  @Test
  void theLastThousandAreKeptAndAnOpenScreenStaysMoved() {
    Mutation<String, String> quick = writing().redirects(details, id -> id, real -> real).build();
    quick.send("tmp");
    List<String> frames = screen("tmp");
    reply("7");
    advance(100);
    for (int i = 0; i < 1_000; i++) {
      quick.send("draft" + i);
      reply("8");
    }
    details.load("draft0");
    details.load("tmp");
    assertThat(asked).containsExactly("7", "tmp");
    assertThat(frames).endsWith("seven");
    assertState(details.of("tmp"), "success(7) seven");
  }

  @Test
  void aReplyWithNoKeyIsReportedAndFailsTheScreenAlone() {
    Run<String, String> run =
        writing().redirects(details, id -> id, real -> null).build().send("tmp");
    List<String> frames = screen("tmp");
    reply("7");
    assertThat(run.getOutcome().isSuccess()).isTrue();
    assertThat(frames).endsWith("failed");
    assertThat(uncaught).singleElement().asString().contains("The real key");
    uncaught.clear();
  }

  @Test
  void aSourceWithNoCacheIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> writing().redirects(reading().build(), id -> id, real -> real))
        .withMessageContaining("needs a source with a cache");
  }

  @Test
  void whateverHappensBeforeTheReplyTheScreenEndsOnTheRealKey() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      online.set(random.nextBoolean());
      send(create, "tmp");
      screen("tmp");
      for (int move = 0; move < 8; move++) {
        play(random.nextInt(9));
      }
      online.set(true);
      outbox.writes().getState().forEach(Outbox.Write::retry);
      advance(0);
      asked.clear();
      reply("7");
      advance(100);

      AsyncState<String, String> state = details.of("tmp").getState();
      assertThat(state.isSuccess()).as("seed %s: %s", seed, state).isTrue();
      assertThat(state.getData()).isEqualTo("seven");
      assertThat(asked).as("seed %s", seed).containsExactly("7");
      restart();
      logIn("ann");
    }
  }

  private void play(int move) {
    switch (move) {
      case 0 -> online.set(!online.getState());
      case 1 -> details.of("tmp").refresh();
      case 2 -> details.invalidate();
      case 3 -> details.load("tmp");
      case 4 -> outbox.writes().getState().forEach(Outbox.Write::retry);
      case 5 -> {
        logIn("bob");
        logIn("ann");
      }
      case 6 -> {
        restart();
        screen("tmp");
        logIn("ann");
      }
      case 7 -> List.copyOf(replies).forEach(reply -> reply.completeExceptionally(boom));
      default -> advance(20_000);
    }
    advance(0);
  }

  @Test
  void anIdThatTheServerKeepsIsCachedByALoadThatNoLongerShows() {
    send(create, "7");
    details.load("7");
    details.run("8");
    reply("7");
    advance(100);
    assertThat(details.cache().get("7")).isEqualTo("seven");
  }
}
