package dev.asyncstate.internal.writes;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.RunContext;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.TextCodec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A registry's user, as its sources, mutations and outboxes see it. */
class UsersTest extends WritesFixture {
  private final CachePolicy<Object, Object> hour =
      CachePolicy.builder().freshFor(ofHours(1)).build();
  private final Signal online = new Signal(true);
  private final List<RunContext<String, String>> attempts = new ArrayList<>();
  private Registry registry = newRegistry();
  private Outbox outbox;

  private Registry newRegistry() {
    return Registry.builder()
        .defaults(source -> source.scheduler(time).onUncaught(uncaught::add))
        .build();
  }

  /** Gives "user/args" after 100 ms. */
  private Source<String, String> register(
      String name, Consumer<SourceBuilder<String, String>> options) {
    return registry.register(
        SourceKey.<String, String>of(name),
        source ->
            options.accept(
                source.async(
                    run -> {
                      reads++;
                      return after(100, () -> run.getRunUser() + "/" + run.getArgs());
                    })));
  }

  private Source<String, String> cached(String name) {
    return register(name, source -> source.cache(hour));
  }

  private Mutation.Builder<String, String> recording() {
    return Mutation.<String, String>builder()
        .scheduler(time)
        .async(
            run -> {
              attempts.add(run);
              replies.add(new CompletableFuture<>());
              return replies.get(replies.size() - 1);
            });
  }

  private Mutation.Builder<String, String> durable() {
    outbox =
        Outbox.builder(disk.open(), behind)
            .waitWhileOffline(online)
            .scheduler(time)
            .onUncaught(uncaught::add)
            .build();
    return recording().outbox(outbox, "add", new TextCodec());
  }

  private Mutation<String, String> adding(Source<String, String> target) {
    return durable()
        .registry(registry, "add")
        .optimistic(target, WritesFixture::keyOf, WritesFixture::add)
        .build();
  }

  private void switchTo(String user) {
    var shown = registry.switchUser(user);
    advance(0);
    assertThat(shown).isCompleted();
  }

  private void start(String user) {
    var unused = outbox.start(user);
    advance(0);
  }

  private List<String> attempted() {
    return attempts.stream().map(run -> run.getRunUser() + " " + run.getArgs()).toList();
  }

  @Test
  void anAttemptKeepsItsUserThroughASwitchAndARestart() {
    var add = durable().intercept(chain -> chain.proceed()).build();
    start("ann");
    add.send("a:x");
    advance(0);
    start("bob");
    add.send("a:y");
    advance(0);
    assertThat(attempted()).containsExactly("ann a:x", "bob a:y");

    durable().build();
    start("ann");
    assertThat(attempted()).containsExactly("ann a:x", "bob a:y", "ann a:x");
  }

  @Test
  void withNoUserAProducerIsToldWhatToCall() {
    var run = cached("details").run("a");
    advance(100);
    assertThat(run.getOutcome().getError()).hasMessageContaining("switchUser");
    assertThatThrownBy(() -> registry.switchUser("")).hasMessageContaining("empty");
    registry.close();
    assertThatThrownBy(() -> registry.switchUser("ann")).hasMessageContaining("closed");
  }

  @Test
  void noListenerSeesTwoUsersAndObservedScreensLoad() {
    var details = cached("details");
    var plain = register("plain", source -> {});
    var add = adding(details);
    switchTo("ann");
    online.set(false);
    var screens = List.of(details.of("a"), details, details.lane("left"), plain, plain.of("e"));
    details.run("b");
    details.lane("left").run("c");
    plain.run("d");
    List<String> mixed = new ArrayList<>();
    String[] other = {"bob"};
    Runnable look =
        () -> {
          String all = screens.stream().map(Source::getState).toList().toString();
          if (all.contains(other[0])
              || (other[0].equals("ann") && (all + add.getState()).contains("secret"))) {
            mixed.add(all);
          }
        };
    screens.forEach(screen -> screen.subscribe(state -> look.run()));
    add.subscribe(state -> look.run());
    outbox.writes().subscribe(writes -> look.run());
    add.send("a:secret");
    advance(100);
    plain.refresh();

    other[0] = "ann";
    switchTo("bob");
    advance(100);
    assertThat(screens.stream().map(screen -> screen.getState().getData()))
        .containsExactly("bob/a", "bob/b", "bob/c", "bob/d", "bob/e");
    online.set(true);
    assertThat(attempts).isEmpty();

    List<String> frames = shown(details.of("a"));
    other[0] = "bob";
    switchTo("ann");
    assertThat(frames).containsExactly("bob/a", "ann/a secret");
    assertThat(attempted()).containsExactly("ann a:secret");
    assertThat(mixed).isEmpty();
  }

  @Test
  void whatNobodyObservesIsEmptiedAndMakesNoCall() {
    var details = cached("details");
    switchTo("ann");
    details.run("a");
    advance(100);
    switchTo("bob");
    assertThat(details.getState().getData()).isNull();
    assertThat(reads).isEqualTo(1);
    details.refresh();
    advance(100);
    assertState(details, "success(a) bob/a");
  }

  @Test
  void theSameUserAgainChangesNothingUnlessTheyLoggedOut() {
    var screen = cached("details").of("a");
    switchTo("ann");
    shown(screen);
    var before = screen.getState();
    switchTo("ann");
    assertThat(screen.getState()).isSameAs(before);

    registry.clear();
    switchTo("ann");
    advance(100);
    assertState(screen, "success(a) ann/a");
  }

  @Test
  void whatIsAddedLaterHasTheUser() {
    switchTo("ann");
    var details = cached("details");
    assertThat(shown(details.of("a"))).containsExactly("ann/a");
    recording().registry(registry, "plain").build().send("a:x");
    adding(details).send("a:y");
    switchTo("ann");
    assertThat(attempted()).containsExactly("ann a:x", "ann a:y");

    SourceKey<String, String> who = SourceKey.of("who");
    registry.register(who, source -> source.sync(RunContext::getRunUser));
    assertOutcome(registry.scopeBuilder().build().get(who).run("a"), "success(a) ann");
  }

  @Test
  void aSwitchWhileASourceIsBeingBuiltReachesIt() {
    switchTo("ann");
    var details = register("details", source -> source.onBuild(built -> switchTo("bob")));
    assertThat(shown(details.of("a"))).containsExactly("bob/a");
  }

  @Test
  void switchesThatRaceEndWithOneUserEverywhere() {
    List<Source<String, String>> screens = new ArrayList<>();
    for (String name : List.of("a", "b", "c")) {
      var source =
          registry.register(
              SourceKey.<String, String>of(name), it -> it.sync(RunContext::getRunUser));
      screens.add(source.of(name));
      source.of(name).subscribe(state -> {});
    }
    var who =
        Mutation.<String, String>builder()
            .async(run -> CompletableFuture.completedFuture(run.getRunUser()))
            .registry(registry, "who")
            .build();
    for (int round = 0; round < 300; round++) {
      var other = CompletableFuture.runAsync(() -> registry.switchUser("ann").join());
      registry.switchUser("bob").join();
      other.join();
      String user = who.send("x").getOutcome().getData();
      assertThat(screens).allSatisfy(it -> assertThat(it.getState().getData()).isEqualTo(user));
    }
  }

  @Test
  void aWriteWithNoOutboxNeverGoesForTheNextUser() {
    var add =
        recording()
            .registry(registry, "add")
            .waitWhileOffline(online)
            .retry(RetryPolicy.fixed(3, ofSeconds(1)))
            .build();
    switchTo("ann");
    var retried = add.send("a:x");
    replies.get(0).completeExceptionally(boom);
    online.set(false);
    var waiting = add.send("a:y");
    switchTo("bob");
    assertThat(add.unconfirmed().getState()).isEmpty();
    online.set(true);
    advance(5_000);
    assertThat(attempted()).containsExactly("ann a:x");
    assertThat(retried.getOutcome().getError()).isSameAs(boom);
    assertThat(waiting.getOutcome().getError()).hasMessageContaining("not sent");
    assertThat(add.getState().isInitial()).isTrue();
    assertThatThrownBy(waiting::whenStored).hasMessageContaining("outbox");
  }

  @Test
  void aWriteThatRacesASwitchShowsOnlyToItsOwnUser() {
    var details = cached("details");
    var add = adding(details);
    switchTo("ann");
    // As another thread finds it halfway: the source has turned, and the outbox has not.
    details.mergePayload(Map.of("user", "bob"));
    List<String> frames = shown(details.of("a"));
    add.send("a:secret");
    advance(0);
    assertThat(frames).containsExactly("bob/a");
    assertThat(attempted()).containsExactly("ann a:secret");
  }

  @Test
  @SuppressWarnings("deprecation") // It was released, and must follow the user too.
  void aPagerWithALoaderTurnsToo() {
    Source<Integer, Page<Integer, String>> loader =
        registry.register(
            SourceKey.<Integer, Page<Integer, String>>of("loader"),
            source -> source.sync(run -> new Page<>(List.of(run.getRunUser()), null)));
    switchTo("ann");
    Pager<String> pager = Pager.of(loader, 0);
    pager.subscribe(state -> {});
    pager.loadNext();
    switchTo("bob");
    assertThat(pager.getState().getData().getItems()).containsExactly("bob");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void closingTheRegistryStoresEverything(boolean closedBefore, @TempDir Path folder)
      throws Exception {
    Executor slow = CompletableFuture.delayedExecutor(10, TimeUnit.MILLISECONDS);
    FileStorage values = new FileStorage(folder.resolve("values"));
    FileStorage writes = new FileStorage(folder.resolve("writes"));
    var policy =
        CachePolicy.<String, String>builder(hour).storage(values, new TextCodec(), slow).build();
    var details = register("details", source -> source.cache(policy));
    outbox = Outbox.builder(writes, slow).waitWhileOffline(new Signal(false)).build();
    var add = recording().registry(registry, "add").outbox(outbox, "add", new TextCodec()).build();
    var unused = registry.switchUser("ann");
    details.cache().put("a", "A");
    add.send("a:x");
    if (closedBefore) {
      unused = details.closeAsync();
      unused = outbox.closeAsync();
    }
    registry.close();
    assertThat(values.readAll(uncaught::add)).hasSize(1);
    assertThat(writes.readAll(uncaught::add)).hasSize(1);
    assertThatThrownBy(() -> CachePolicy.builder(policy)).hasMessageContaining("storage");
  }

  @Test
  void closingDoesNotShowAWaitingWriteAsUndone() {
    var details = cached("details");
    outbox = Outbox.builder(disk.open(), Runnable::run).waitWhileOffline(new Signal(false)).build();
    var add =
        recording()
            .registry(registry, "add")
            .outbox(outbox, "add", new TextCodec())
            .optimistic(details, WritesFixture::keyOf, WritesFixture::add)
            .build();
    switchTo("ann");
    var screen = details.of("a");
    List<String> frames = shown(screen);
    advance(100);
    add.send("a:x");
    registry.close();

    assertThat(frames).endsWith("ann/a", "ann/a x");
    assertState(screen, "success(a) ann/a x");
  }

  @Test
  void aPlaceholderFollowsItsListAndIsNeverAValue() {
    var lists = cached("lists");
    var details = register("details", source -> source.cache(hour).waitWhileOffline(online));
    var add = adding(lists);
    switchTo("ann");
    online.set(false);
    var detail =
        details
            .of("a")
            .withPlaceholder(lists.of("a"), (id, row) -> row.contains("gone") ? null : id + row);
    detail.subscribe(state -> {});
    advance(100);
    add.send("a:x");
    assertThat(detail.getState().getData()).isEqualTo("aann/a x");
    assertThat(detail.getState().isPending()).isTrue();
    assertThat(detail.getState().map(String::length).isPlaceholderData()).isTrue();
    assertThat(detail.getState().getDataTimestamp()).isNull();
    assertThat(details.of("a").getState().getData()).isNull();
    assertThat(details.cache().getSize()).isZero();
    add.send("a:gone");
    assertThat(detail.getState().getData()).isNull();

    online.set(true);
    advance(100);
    assertThat(detail.getState()).isSameAs(details.of("a").getState());
    assertThat(detail.getState().isPlaceholderData()).isFalse();
    assertThat(lists.of("a").getSubscriberCount()).isZero();
  }

  @Test
  void aPlaceholderIsNeverAnotherUsers() {
    var lists = cached("lists");
    var details = register("details", source -> source.waitWhileOffline(new Signal(false)));
    switchTo("ann");
    var detail = details.of("a").withPlaceholder(lists.of("a"), (id, row) -> row);
    detail.subscribe(state -> {});
    advance(100);
    assertThat(detail.getState().getData()).isEqualTo("ann/a");
    details.mergePayload(Map.of("user", "bob"));
    assertThat(detail.getState().getData()).isNull();
  }

  @Test
  void onlyAPagersOwnRefreshCountsAsAPull() {
    var lists =
        Pager.<String, Integer, String>source(
                0,
                (run, cursor) ->
                    after(100, () -> "row")
                        .thenApply(row -> new Page<Integer, String>(List.of(row), null)),
                row -> row)
            .scheduler(time)
            .build();
    Pager<String> pager = Pager.over(lists.of("open"));
    List<Boolean> pulls = new ArrayList<>();
    pager.refreshing().subscribe(pulls::add);
    pager.subscribe(state -> {});
    advance(100);
    lists.invalidate();
    advance(100);
    assertThat(pulls).containsExactly(false);
    pager.refresh();
    advance(50);
    pager.refresh();
    advance(99);
    assertThat(pulls).containsExactly(false, true);
    advance(1);
    assertThat(pulls).containsExactly(false, true, false);
  }
}
