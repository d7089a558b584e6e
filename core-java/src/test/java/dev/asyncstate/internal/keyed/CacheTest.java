package dev.asyncstate.internal.keyed;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.RunContext;
import dev.asyncstate.fixtures.CacheFixture;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CacheTest extends CacheFixture {

  @Test
  void thereIsNoCacheUnlessAskedFor() {
    var source = numbered(100).build();
    runEach(source, "a", "a");
    assertThat(starts).containsExactly("a@0", "a@100");
    assertThatThrownBy(source::cache).hasMessageContaining("CachePolicy");
  }

  @Test
  void byDefaultAThousandEntriesAreFreshForAMinute() {
    var source = instant().cache(CachePolicy.<String, String>builder().build()).build();
    for (int i = 0; i <= 1000; i++) {
      source.run("k" + i);
    }
    assertThat(source.cache().getSize()).isEqualTo(1000);
    assertThat(source.cache().contains("k0")).isFalse();
    advance(59_999);
    assertThat(source.cache().isFresh("k1")).isTrue();
    advance(1);
    assertThat(source.cache().isFresh("k1")).isFalse();
  }

  @Test
  void theLeastRecentlyUsedEntryMakesRoom() {
    var source = cached(policy().maximumSize(2)).build();
    runEach(source, "a", "b", "a", "c");
    assertThat(source.cache().get("a")).isEqualTo("a1");
    assertThat(source.cache().contains("b")).isFalse();
  }

  @Test
  void failuresAndAbortedRunsAreNotKept() {
    var source = cached().build();
    runEach(source, "bad");
    source.run("a");
    source.run("b");
    source.abort();
    advance(100);
    assertThat(source.cache().getSize()).isZero();
  }

  @Test
  void aManualValueIsNoEntry() {
    var source = cached().build();
    source.set("7");
    runEach(source, "7");
    assertThat(starts).containsExactly("7@0");
    source.set("mine");
    source.update(old -> old + "!");
    source.set(CompletableFuture.completedFuture("later"));
    source.run("7");
    assertState(source, "success(7) 71");
  }

  @Test
  void aKeyFunctionDecidesWhichArgumentsAreTheSame() {
    var source = cached(policy().key(args -> args.toLowerCase(Locale.ROOT))).build();
    runEach(source, "a", "b");
    assertOutcome(source.run("A"), "success(A) a1");
  }

  @Test
  void aKeyFunctionThatThrowsFailsTheRun() {
    var source =
        cached(
                policy()
                    .key(
                        args -> {
                          throw boom;
                        }))
            .build();
    assertOutcome(source.run("a"), "failure(a)");
    assertOutcome(source.load("a"), "failure(a)");
    assertThat(starts).isEmpty();
  }

  @Test
  void thePayloadIsPartOfTheKey() {
    var source = cached().build();
    for (String user : new String[] {"x", "y", "x"}) {
      source.mergePayload(Map.of("user", user));
      runEach(source, "a");
    }
    assertThat(starts).containsExactly("a@0", "a@100");
    assertState(source, "success(a) a1");
  }

  @Test
  void nullIsAKeyAndAValue() {
    var source =
        builder()
            .sync(
                context -> {
                  calls.add(context);
                  return null;
                })
            .cache(policy().build())
            .build();
    source.run();
    source.run();
    assertThat(calls).hasSize(1);
    assertThat(source.cache().contains(null)).isTrue();
  }

  @Test
  void aFreshHitEndsTheCurrentRunWithNoPendingAndNoCall() {
    var source = cached().build();
    runEach(source, "a");
    var seen = timeline(source);
    var overtaken = source.run("b");
    assertOutcome(source.run("a"), "success(a) a1");
    advance(500);
    assertOutcome(overtaken, "superseded(b) a1");
    assertThat(calls.get(1).isAborted()).isTrue();
    assertThat(seen).containsExactly("pending(b) a1@100", "success(a) a1@100");
    assertThat(starts).containsExactly("a@0", "b@100");
  }

  @Test
  void aHitOnTheEntryThatShowsPublishesNothing() {
    var source = cached().build();
    runEach(source, "a");
    var seen = timeline(source);
    assertOutcome(source.run("a"), "success(a) a1");
    assertThat(seen).isEmpty();
  }

  @Test
  void aCachedSyncProducerShowsNoPending() {
    var source = instant().cache(policy().build()).build();
    var seen = watch(source);
    source.run("a");
    assertThat(seen).containsExactly("initial", "success(a) A");
  }

  @Test
  void refreshesAndPollsGoPastTheCacheAndFillIt() {
    var source = cached().build();
    runEach(source, "a");
    source.refresh();
    advance(100);
    source.poll("a", ofSeconds(9));
    advance(100);
    assertThat(source.cache().get("a")).isEqualTo("a3");
  }

  @Test
  void aLifetimeCountsFromTheValue() {
    var source = cached().build();
    source.run("a");
    advanceTo(1099);
    source.run("a");
    advanceTo(1100);
    source.run("a");
    assertThat(starts).containsExactly("a@0", "a@1100");
  }

  @Test
  void aLifetimeCanDependOnTheValueAndZeroIsNeverFresh() {
    var source =
        cached(policy().freshFor(value -> value.startsWith("a") ? ofSeconds(1) : Duration.ZERO))
            .build();
    runEach(source, "a", "b", "b", "a");
    assertThat(starts).containsExactly("a@0", "b@100", "b@200");
  }

  @Test
  void aLifetimeFunctionThatThrowsCostsOnlyTheFreshness() {
    var source =
        cached(
                policy()
                    .freshFor(
                        value -> {
                          throw boom;
                        }))
            .build();
    runEach(source, "a");
    claimUncaught(boom);
    assertState(source, "success(a) a1");
    assertThat(source.cache().isFresh("a")).isFalse();
  }

  @Test
  void aStaleEntryShowsWhileItReloadsOnlyByOption() {
    var plain = cached().build();
    var eager = cached(policy().staleWhileRevalidate()).build();
    runEach(plain, "a", "b");
    runEach(eager, "a", "b");
    advanceTo(2000);
    var seen = timeline(eager);
    plain.run("a");
    eager.run("a");
    assertState(plain, "pending(a) b2");
    advance(100);
    assertThat(seen).containsExactly("pending(a) a3@2000", "success(a) a6@2100");
  }

  @Test
  void aFailedReloadKeepsTheStaleEntry() {
    var source = cached(policy().staleWhileRevalidate()).build();
    source.cache().put("bad", "old");
    advance(1000);
    runEach(source, "bad");
    assertState(source, "failure(bad) old");
    assertThat(source.cache().get("bad")).isEqualTo("old");
  }

  @Test
  void anEntryReloadsOnExpiryOnlyWhileObserved() {
    var source = cached(policy().reloadOnExpiry()).build();
    var watching = source.subscribe(ignore());
    source.run("a");
    advanceTo(2500);
    watching.close();
    assertThat(time.pendingTimers()).isZero();
    advanceTo(9000);
    watch(source);
    advance(100);
    source.close();
    assertThat(starts).containsExactly("a@0", "a@1100", "a@2200", "a@9000");
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  void anEntryInvalidatedWhileUnobservedCountsAsExpired() {
    var source = cached(policy().reloadOnExpiry()).build();
    runEach(source, "a");
    source.invalidate();
    watch(source);
    advance(100);
    assertState(source, "success(a) a2");
  }

  @Test
  void anEntryThatIsNeverFreshDoesNotReloadInALoop() {
    var source = cached(policy().freshFor(Duration.ZERO).reloadOnExpiry()).build();
    watch(source);
    source.run("a");
    advance(9000);
    assertThat(starts).containsExactly("a@0");
  }

  @Test
  void aThrottleDoesNotEndReloadsOnExpiry() {
    var source = cached(policy().reloadOnExpiry()).throttle(ofSeconds(2)).build();
    watch(source);
    source.run("a");
    advance(2500);
    assertThat(starts).containsExactly("a@0", "a@1100", "a@2200");
  }

  @Test
  void aWrittenEntryAnswersRunsAndShowsWhereItsKeyIsObserved() {
    var source = cached().build();
    watch(source);
    source.cache().put("a", "x");
    assertState(source, "initial");
    source.run("a");
    assertState(source, "success(a) x");
    source.cache().put("a", "y");
    assertState(source, "success(a) y");
    assertThat(starts).isEmpty();
  }

  @Test
  void anOlderCallNeverReplacesANewerEntry() {
    var source = cached().build();
    source.run("a");
    source.cache().put("a", "x");
    advance(100);
    assertThat(source.cache().get("a")).isEqualTo("x");
  }

  @Test
  void aPrefetchFillsTheCacheAndShowsNothing() {
    var source = cached().build();
    var seen = watch(source);
    source.cache().prefetch("a");
    source.cache().prefetch("b");
    var joined = source.cache().prefetch("a");
    advance(100);
    assertThat(seen).containsExactly("initial");
    assertOutcome(joined, "success(a) a1");
    assertOutcome(source.run("b"), "success(b) b2");
  }

  @Test
  void closingAbortsAPrefetch() {
    var source = cached().build();
    var early = source.cache().prefetch("a");
    source.close();
    assertOutcome(early, "closed(a)");
    assertOutcome(source.cache().prefetch("b"), "closed(b)");
    assertThat(calls).singleElement().matches(RunContext::isAborted);
  }

  @Test
  void changesAreAnnouncedInOrderUntilTheListenerLeaves() {
    var source = cached(policy().maximumSize(1)).build();
    var listening =
        source
            .cache()
            .subscribe(
                event -> log.add(event.getType() + " " + event.getArgs() + " " + event.getValue()));
    runEach(source, "a", "a");
    source.cache().put("b", "x");
    source.invalidate("b");
    source.clear();
    listening.close();
    runEach(source, "c");
    assertThat(log)
        .containsExactly(
            "WRITTEN a a1", "WRITTEN b x", "EVICTED a a1", "INVALIDATED b x", "CLEARED null null");
  }

  @Test
  void eachValueOfAStreamReplacesTheEntry() {
    var source = manualStream().cache(policy().build()).build();
    source.run("a");
    streams.get(0).emit("1");
    streams.get(0).emit("2");
    assertState(source, "success(a) 2");
    assertThat(source.cache().get("a")).isEqualTo("2");
  }

  @Test
  void badOptionsAreRefusedByName() {
    assertThatThrownBy(() -> policy().freshFor(ofMillis(-1)))
        .hasMessageStartingWith("freshFor must not be negative");
    assertThatThrownBy(() -> policy().freshFor((Duration) null))
        .hasMessage("freshFor must not be null");
    assertThatThrownBy(() -> policy().maximumSize(0))
        .hasMessageStartingWith("maximumSize must be at least 1");
    assertThatThrownBy(() -> policy().key(null)).hasMessage("key must not be null");
    assertThatThrownBy(() -> policy().initialValueFrom("a").build())
        .hasMessageContaining("needs storage");
    assertThatThrownBy(() -> builder().cache(null)).hasMessage("cache must not be null");
    assertThatThrownBy(() -> cached().build().cache().subscribe(null))
        .hasMessageContaining("listener");
  }
}
