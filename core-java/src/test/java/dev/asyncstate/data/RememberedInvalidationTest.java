package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Registry;
import dev.asyncstate.Run;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import dev.asyncstate.Subscription;
import dev.asyncstate.Unobserved;
import dev.asyncstate.testing.StateRecorder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An invalidation is remembered, reaches everything that it names, and starves nobody. */
class RememberedInvalidationTest extends DataFixture {
  private static final SourceKey<String, String> PARENT = SourceKey.of("parent", "tag");

  private final List<String> rows = new ArrayList<>(List.of("one", "two", "three"));
  private final List<Integer> cursors = new ArrayList<>();

  @ParameterizedTest
  @MethodSource("everyScreenWithAndWithoutCache")
  void aSubscriberWhoReturnsWithinTheGraceGetsAReload(Screen kind, boolean cached) {
    Source<String, String> source = graceful(cached);
    Source<String, String> screen =
        kind == Screen.FORK && !cached ? source.fork() : kind.of(source, "a");
    Subscription visit = observe(screen);
    advance(100);
    visit.close();
    advance(900);
    server.put("a", "A2");

    (cached || kind != Screen.FORK ? source : screen).invalidate();
    advance(1000);
    assertThat(calls).hasSize(1);
    observe(screen);
    advance(100);

    assertState(screen, "success(a) A2");
    assertThat(calls).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anInvalidationOfAnotherKeyCostsAReturningSubscriberNothing(boolean cached) {
    Source<String, String> source = graceful(cached);
    Subscription visit = observe(source);
    advance(100);
    visit.close();

    source.invalidate("b");
    observe(source);

    assertThat(calls).containsExactly("a");
  }

  private Source<String, String> graceful(boolean cached) {
    return remote(cached)
        .defaultArgs("a")
        .runOnSubscribe()
        .whenUnobserved(ofSeconds(5), Unobserved.ABORT)
        .build();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneCallMakesAChildStaleBeforeItsParentReloads(boolean byTag) {
    Registry registry = Registry.builder().build();
    Source<String, String> parent =
        registry.register(
            PARENT,
            builder ->
                builder
                    .scheduler(time)
                    .onUncaught(uncaught::add)
                    .cache(policy().build())
                    .async(
                        context ->
                            registry
                                .get(KEY)
                                .load(context.getArgs())
                                .toValueFuture()
                                .thenApply("with "::concat)));
    register(registry, KEY, true);
    observe(parent);
    show(parent, "a");
    server.put("a", "A2");

    if (byTag) {
      registry.invalidateTag("tag");
    } else {
      registry.invalidateIf((key, state) -> true);
    }
    advance(100);

    assertState(parent, "success(a) with A2");
    assertThat(calls).hasSize(2);
  }

  @Test
  void aWriteMakesAllItsDependentsStaleBeforeAnyReloads() {
    Source<String, String> child = cached();
    Source<String, String> parent =
        Source.<String, String>builder()
            .scheduler(time)
            .onUncaught(uncaught::add)
            .async(context -> context.loadChild(child, context.getArgs()).toValueFuture())
            .build();
    observe(parent);
    show(parent, "a");
    server.put("a", "A2");

    CompletableFuture<String> write =
        remote()
            .build()
            .updateOptimistically(
                adding("+x"), () -> CompletableFuture.completedFuture("saved"), parent, child);
    advance(100);

    assertThat(write).isCompletedWithValue("saved");
    assertState(parent, "success(a) A2");
  }

  @ParameterizedTest
  @MethodSource("everyScreenWithAndWithoutCache")
  void valuesKeepLandingThroughABurstAndTheLastIsCurrent(Screen kind, boolean cached) {
    latency = 300;
    Source<String, String> screen = screen(kind, cached);
    show(screen, "a");
    StateRecorder<String, String> seen = StateRecorder.of(screen);

    for (int revision = 1; revision <= 50; revision++) {
      server.put("a", "v" + revision);
      screen.invalidate();
      advance(200);
    }
    // At least one value for every two loads' time.
    assertThat(new HashSet<>(seen.getValues())).hasSizeGreaterThan(10_000 / 600);
    advance(600);

    assertState(screen, "success(a) v50");
  }

  @Test
  void theFirstInvalidationReplacesTheRunAndFurtherOnesAskForOneMore() {
    Source<String, String> source = cached();
    observe(source);
    Run<String, String> first = source.run("a");
    server.put("a", "v1");

    source.invalidate();
    assertThat(first.getOutcome().isAborted()).isTrue();
    server.put("a", "v2");
    source.invalidate("a");
    source.invalidate();
    assertThat(calls).hasSize(2);

    advance(100);
    assertThat(source.cache().get("a")).isEqualTo("v1");
    assertThat(source.cache().isFresh("a")).isFalse();

    advance(1000);
    assertState(source, "success(a) v2");
    assertThat(source.cache().isFresh("a")).isTrue();
    assertThat(calls).hasSize(3);
  }

  /** One row to a page. */
  private SourceBuilder<Integer, Page<Integer, String>> loader(boolean cached) {
    SourceBuilder<Integer, Page<Integer, String>> builder =
        Source.<Integer, Page<Integer, String>>builder()
            .scheduler(time)
            .onUncaught(uncaught::add)
            .sync(
                context -> {
                  int cursor = context.getArgs();
                  cursors.add(cursor);
                  return new Page<Integer, String>(
                      List.of(rows.get(cursor)), cursor < 2 ? cursor + 1 : null);
                });
    return cached ? builder.cache(CachePolicy.builder().freshFor(ofSeconds(1)).build()) : builder;
  }

  private Pager<String> twoPagesThenAChange(Source<Integer, Page<Integer, String>> loader) {
    Pager<String> pager = Pager.of(loader, 0);
    observe(pager);
    pager.loadNext();
    pager.loadNext();
    rows.replaceAll(row -> row + "!");
    return pager;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void invalidatingItsLoaderReloadsASubscribedPager(boolean cached) {
    Source<Integer, Page<Integer, String>> loader = loader(cached).build();
    Pager<String> pager = twoPagesThenAChange(loader);

    loader.invalidate();

    assertThat(pager.getState().getData().getItems()).containsExactly("one!", "two!");
    assertThat(cursors).containsExactly(0, 1, 0, 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itsLoadersSignalReloadsASubscribedPager(boolean cached) {
    Signal focused = new Signal(false);
    Pager<String> pager = twoPagesThenAChange(loader(cached).reloadOn(focused).build());
    advance(2000);

    focused.set(true);

    assertThat(pager.getState().getData().getItems()).containsExactly("one!", "two!");
    assertThat(cursors).containsExactly(0, 1, 0, 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLoaderThatRunsOnSubscriptionLoadsItsPagersFirstPage(boolean cached) {
    Pager<String> pager = Pager.of(loader(cached).runOnSubscribe().build(), 0);
    assertThat(cursors).isEmpty();

    observe(pager);

    assertThat(pager.getState().getData().getItems()).containsExactly("one");
    assertThat(cursors).containsExactly(0);
  }

  private Source<String, String> expiringAfter(Duration lifetime) {
    Source<String, String> source =
        remote().cache(policy().freshFor(lifetime).reloadOnExpiry().build()).build();
    observe(source);
    show(source, "a");
    return source;
  }

  @Test
  void reloadingOnExpiryGoesOnAfterAFailure() {
    Source<String, String> source = expiringAfter(ofSeconds(1));
    failing = true;
    advance(1100);
    assertState(source, "failure(a) A");
    failing = false;

    advance(1100);
    assertState(source, "success(a) A");
    assertThat(calls).hasSize(3);

    advance(1100);
    assertThat(calls).hasSize(4);
  }

  @Test
  void failedReloadsSlowDownToOneAMinute() {
    expiringAfter(ofMillis(10));
    failing = true;
    latency = 0;
    advance(10);

    for (long wait :
        List.of(250L, 500L, 1000L, 2000L, 4000L, 8000L, 16_000L, 32_000L, 60_000L, 60_000L)) {
      calls.clear();
      advance(wait - 1);
      assertThat(calls).as("before %d ms", wait).isEmpty();
      advance(1);
      assertThat(calls).as("after %d ms", wait).hasSize(1);
    }
  }

  @Test
  void aLongLifetimeDoesNotPostponeTheRetryPastHalfAMinute() {
    expiringAfter(ofHours(1));
    failing = true;

    advance(ofHours(1).toMillis() + 100 + 30_000);

    assertThat(calls).hasSize(3);
  }
}
