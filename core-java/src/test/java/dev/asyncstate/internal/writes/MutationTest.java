package dev.asyncstate.internal.writes;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Mutation;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Signal;
import dev.asyncstate.SourceKey;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.TextCodec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MutationTest extends WritesFixture {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void changesShowInAllTargetsAtOnceAndAFailureRemovesThemAll(boolean cached) {
    var details = cached ? words() : reading().build();
    var lists = cached ? words() : reading().build();
    var a = shown(details.of("a"));
    var b = shown(details.of("b"));
    var list = shown(lists.of("c"));
    var mutation =
        writing()
            .optimistic(details, WritesFixture::keyOf, WritesFixture::add)
            .optimistic(lists, WritesFixture::add)
            .build();
    var refused = mutation.send("a:x");
    mutation.send("a:y");
    assertThat(mutation.unconfirmed().getState()).containsExactly("a:x", "a:y");
    replies.get(1).complete("ok");
    replies.get(0).completeExceptionally(boom);
    assertThat(a).containsExactly("A", "A x", "A x y", "A y");
    assertThat(list).containsExactly("C", "C x", "C x y", "C y");
    assertThat(b).containsExactly("B");
    assertThat(refused.getOutcome().getError()).isSameAs(boom);
    assertThat(describe(mutation.getState())).isEqualTo("success(a:y) ok");
    assertThat(mutation.unconfirmed().getState()).isEmpty();
  }

  @Test
  void aWriteIsNotRetriedOnceAnotherUserHasLoggedIn() {
    var lists = words();
    lists.mergePayload(Map.of("user", "ann"));
    var run =
        writing()
            .optimistic(lists, WritesFixture::add)
            .retry(RetryPolicy.fixed(2, Duration.ofMillis(50)))
            .build()
            .send(":x");
    replies.get(0).completeExceptionally(boom);
    lists.mergePayload(Map.of("user", "bob"));
    advance(1_000);
    assertThat(sent).containsExactly(":x");
    assertThat(run.getOutcome().getError()).isSameAs(boom);
  }

  @Test
  void anInterceptorCannotRepeatAWriteForAnotherUser() {
    var lists = words();
    lists.mergePayload(Map.of("user", "ann"));
    var run =
        writing()
            .optimistic(lists, WritesFixture::add)
            .intercept(chain -> chain.proceed().exceptionallyCompose(expired -> chain.proceed()))
            .build()
            .send(":x");
    lists.mergePayload(Map.of("user", "bob"));
    replies.get(0).completeExceptionally(boom);
    assertThat(sent).containsExactly(":x");
    assertThat(run.getOutcome().getError()).hasMessageContaining("payload");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ann", "bob"})
  void aWriteThatWaitsForTheNetworkGoesOnlyForItsUser(String userWhenOnline) {
    var online = new Signal(false);
    var lists = words();
    lists.mergePayload(Map.of("user", "ann"));
    writing()
        .optimistic(lists, WritesFixture::add)
        .sending(builder -> builder.waitWhileOffline(online))
        .build()
        .send(":x");
    lists.mergePayload(Map.of("user", userWhenOnline));
    online.set(true);
    assertThat(sent).hasSize(userWhenOnline.equals("ann") ? 1 : 0);
  }

  @Test
  void aChangeReachesKeysThatAreOnlyCachedOrLoadLaterAndNoOtherUsers() {
    var lists = words();
    lists.mergePayload(Map.of("user", "bob"));
    lists.cache().put("a", "Bob's");
    lists.mergePayload(Map.of("user", "ann"));
    lists.cache().put("a", "Ann's");
    writing().optimistic(lists, WritesFixture::add).build().send(":x");
    assertThat(shown(lists.of("b"))).containsExactly("B x");
    lists.lane(1).run("c");
    replies.get(0).complete("ok");
    advance(100);
    assertThat(List.of("a", "b", "c").stream().map(lists.cache()::get))
        .containsExactly("Ann's x", "B x", "C x");
    lists.mergePayload(Map.of("user", "bob"));
    assertThat(lists.cache().get("a")).isEqualTo("Bob's");
  }

  @Test
  void aChangeReachesWhatIsStillBeingRestored() {
    disk.holds("a", "stored");
    var lists = reading().cache(policy().build()).build();
    writing().optimistic(lists, WritesFixture::add).build().send(":x");
    replies.get(0).complete("ok");
    advance(0);
    assertThat(lists.cache().get("a")).isEqualTo("stored x");
    assertThat(disk.values()).containsExactly("stored x");
  }

  @Test
  void aChangeReachesWhatOnlyASecondTierHolds(@TempDir Path folder) {
    var lists =
        reading()
            .cache(
                policy()
                    .storage(new FileStorage(folder), new TextCodec(), behind)
                    .maximumSize(1)
                    .maximumStoredBytes(1000)
                    .build())
            .build();
    List.of("a", "b").forEach(key -> lists.cache().put(key, key));
    advance(0);
    writing().optimistic(lists, (write, words) -> words + "+").build().send(":x");
    replies.get(0).complete("ok");
    for (String key : List.of("a", "b")) {
      var bound = lists.of(key);
      advance(0);
      assertState(bound, "success(" + key + ") " + key + "+");
    }
  }

  @Test
  void aGuessDoesNotMakeASuccessOfWhatASecondTierHoldsWithoutAConfirmedWrite(@TempDir Path folder) {
    var tier =
        policy()
            .storage(new FileStorage(folder), new TextCodec(), behind)
            .maximumSize(1)
            .maximumStoredBytes(1000)
            .build();
    var before = reading().cache(tier).build();
    List.of("a", "b").forEach(key -> before.cache().put(key, server.get(key)));
    advance(0);
    writing().optimistic(before, WritesFixture::add).build().send(":x");
    server.put("a", "A x");
    replies.get(0).complete("ok");
    var unused = before.closeAsync();
    advance(0);

    var lists = reading().cache(tier).build();
    writing()
        .optimistic(lists, WritesFixture::add, (write, id, words) -> add(":" + id, words))
        .build()
        .send(":tmp");
    lists.run("a");
    advance(200);
    assertThat(lists.getState().isPending()).isTrue();

    replies.get(1).complete("real");
    assertState(lists, "success(a) A x real");
  }

  @Test
  void aSendOutlivesItsCallerAndIsNeverRepeated() {
    var details = words();
    shown(details.of("a"));
    var mutation =
        writing()
            .optimistic(details, WritesFixture::keyOf, WritesFixture::add)
            .invalidates(details)
            .build();
    var run = mutation.send("a:x");
    run.toValueFuture().cancel(true);
    details.invalidate();
    server.put("a", "A x");
    replies.get(0).complete("ok");
    advance(500);
    assertOutcome(run, "success(a:x) ok");
    assertThat(sent).hasSize(1);
    assertThat(reads).isEqualTo(3);
  }

  @Test
  void retriesKeepTheKeyAndATimeoutLeavesTheKeyStale() {
    var details = words();
    details.cache().put("a", "A");
    writing()
        .optimistic(details, WritesFixture::keyOf, WritesFixture::add)
        .timeout(ofMillis(50))
        .retry(RetryPolicy.fixed(1, ofMillis(10)))
        .build()
        .send("a:x");
    advance(60);
    replies.get(1).completeExceptionally(boom);
    assertThat(keys).hasSize(2).containsOnly(keys.get(0));
    assertThat(details.cache().get("a")).isEqualTo("A");
    assertThat(details.cache().isFresh("a")).isFalse();
  }

  @Test
  void theReplyTakesThePlaceOfTheGuessAndNoReloadPutsThemSideBySide() {
    var lists = words();
    var old = shown(lists.of("a"));
    writing()
        .optimistic(
            lists,
            (write, words) -> add(":temp", words),
            (write, id, words) -> add(":" + id, words))
        .build()
        .send("create");
    server.putAll(Map.of("a", "A real other", "b", "B real"));
    lists.of("a").refresh();
    var first = shown(lists.of("b"));
    replies.get(0).complete("real");
    advance(100);
    assertThat(old).containsExactly("A", "A temp", "A real", "A real other");
    assertThat(first).containsExactly("B real");
  }

  @Test
  void eachOutcomeIsHandedOverOnceAlsoToAHandlerThatComesLate() {
    var mutation = writing().build();
    mutation.send("1");
    mutation.send("2");
    replies.get(0).completeExceptionally(boom);
    replies.get(1).complete("ok");
    mutation.handleOutcomes("toast", Runnable::run, outcome -> log.add(describe(outcome))).close();
    mutation.handleOutcomes("toast", Runnable::run, outcome -> log.add("again"));
    assertThat(log).containsExactly("failure(1)", "success(2) ok");
  }

  @Test
  void aRegistryInterceptsHearsOfAndClearsItsMutationsWithNoRequest() {
    Registry registry =
        Registry.builder()
            .defaults(builder -> builder.scheduler(time).debounce(ofSeconds(9)))
            .intercept(chain -> chain.proceed(chain.getContext().getArgs() + "!"))
            .onFailure((key, error) -> log.add(key.getName()))
            .build();
    var details =
        registry.register(
            SourceKey.<String, String>of("details"),
            builder -> builder.sync(context -> "read" + ++reads));
    shown(details.of("a"));
    var mutation =
        writing()
            .registry(registry, "add")
            .optimistic(details, WritesFixture::add)
            .invalidates(details)
            .build();
    mutation.send(":x");
    replies.get(0).completeExceptionally(boom);
    var open = mutation.send(":y");
    registry.clear();
    assertThat(sent).containsExactly(":x!", ":y!");
    assertThat(log).containsExactly("add");
    assertThat(open.getOutcome().isAborted()).isTrue();
    assertState(details.of("a"), "initial");
    assertThat(reads).isOne();
    registry.close();
    assertThat(mutation.send(":z").getOutcome().isAborted()).isTrue();
  }

  @Test
  void whatCannotWorkIsRefusedByName() {
    assertThatThrownBy(() -> Mutation.builder().build()).hasMessageContaining("producer");
    assertThatThrownBy(() -> writing().sending(builder -> builder.debounce(ofMillis(1))).build())
        .hasMessageStartingWith("debounce");
    assertThatThrownBy(() -> writing().optimistic(words().of("a"), WritesFixture::add))
        .hasMessageContaining("parent source");
    assertThatThrownBy(() -> writing().rewrites((write, reply, other) -> other).build())
        .hasMessageContaining("outbox");
    var run =
        writing()
            .optimistic(words(), WritesFixture::keyOf, WritesFixture::add)
            .build()
            .send("no key");
    assertThat(run.getOutcome().getError()).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(sent).isEmpty();
  }
}
