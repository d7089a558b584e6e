package dev.asyncstate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.testing.VirtualTime;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryContractTest {
  private static final SourceKey<String, String> USER = SourceKey.of("user", "account");
  private static final SourceKey<String, String> NEWS = SourceKey.of("news");

  private final VirtualTime time = new VirtualTime();
  private final List<String> failures = new ArrayList<>();
  private final List<CompletableFuture<String>> replies = new ArrayList<>();
  private final Registry registry =
      Registry.builder()
          .defaults(b -> b.scheduler(time))
          .onFailure((key, error) -> failures.add(key + " " + error.getMessage()))
          .build();

  private Source<String, String> manual(SourceKey<String, String> key) {
    return registry.register(
        key,
        b ->
            b.initialValue("initial")
                .cache(CachePolicy.<String, String>builder().freshFor(Duration.ofHours(1)).build())
                .async(
                    run -> {
                      replies.add(new CompletableFuture<>());
                      return replies.get(replies.size() - 1);
                    }));
  }

  private Snapshot sent(AsyncState<String, String> state, long ageMillis) {
    return Snapshot.empty()
        .with(USER, state, 1, Instant.ofEpochMilli(time.currentTimeMillis() - ageMillis));
  }

  @Test
  void aKeyCanBeAwaitedAndIsNeverReplacedSilently() {
    var waiting = registry.whenRegistered(USER);
    var never = registry.whenRegistered(NEWS);
    List<Integer> sizes = new ArrayList<>();
    registry.sources().subscribe(all -> sizes.add(all.size()));
    var user = manual(USER);

    assertThat(waiting).isCompletedWithValue(user);
    assertThatThrownBy(() -> manual(USER)).hasMessageContaining("already registered");
    registry.close();
    assertThat(never).isCompletedExceptionally();
    assertThat(user.isClosed()).isTrue();
    assertThat(sizes).containsExactly(0, 1, 0);
  }

  @Test
  void invalidationReachesOnlyTheChosenSources() {
    for (var source : List.of(manual(USER), manual(NEWS))) {
      source.subscribe(state -> {});
      source.run("a");
    }
    List<Runnable> ways =
        List.of(
            () -> registry.invalidate(USER),
            () -> registry.invalidateTag("account"),
            () -> registry.invalidateIf((key, state) -> key.getName().equals("user")));
    for (Runnable way : ways) {
      List.copyOf(replies).forEach(reply -> reply.complete("x"));
      way.run();
      assertThat(registry.get(USER).getState().isPending()).isTrue();
      assertThat(registry.get(NEWS).getState().isSuccess()).isTrue();
    }
  }

  @Test
  void activityAndFailuresCoverLanesAndAQuietRunOptsOut() {
    manual(USER).lane(1).run("a");
    manual(NEWS).runQuietly("b");
    assertThat(registry.activity().getState()).isEqualTo(new RunActivity(2, 0));
    replies.get(0).completeExceptionally(new IllegalStateException("loud"));
    assertThat(registry.activity().getState()).isEqualTo(new RunActivity(1, 0.5));
    replies.get(1).completeExceptionally(new IllegalStateException("quiet"));

    assertThat(registry.activity().getState().getRunCount()).isZero();
    assertThat(failures).containsExactly("user loud");
  }

  @Test
  void aScopeCopiesItsParentOnlyByOptionAndNeverWritesBack() {
    manual(USER).set("parent");
    var copy = registry.scopeBuilder().copyParentState().build().get(USER);

    assertThat(registry.scopeBuilder().build().get(USER).getState().isInitial()).isTrue();
    assertThat(copy.getState().getData()).isEqualTo("parent");
    copy.set("child");
    assertThat(registry.get(USER).getState().getData()).isEqualTo("parent");
  }

  @Test
  void aThousandConcurrentScopesAreIsolatedAndCollectable() throws Exception {
    int count = 1000;
    var shared = CachePolicy.<String, String>builder().freshFor(Duration.ofHours(1)).build();
    var serial = new AtomicInteger();
    registry.register(USER, b -> b.cache(shared).sync(run -> "#" + serial.incrementAndGet()));
    var together = new CyclicBarrier(count);
    var threads = Executors.newFixedThreadPool(count);
    List<Future<List<WeakReference<Object>>>> requests = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      requests.add(
          threads.submit(
              () -> {
                try (Registry scope = registry.scopeBuilder().build()) {
                  var user = scope.get(USER);
                  String own = user.load("me").toValueFuture().get();
                  together.await(2, TimeUnit.MINUTES);
                  assertThat(user.load("me").toValueFuture().get()).isSameAs(own);
                  return List.of(new WeakReference<>(scope), new WeakReference<>(own));
                }
              }));
    }
    threads.shutdown();
    List<WeakReference<Object>> held = new ArrayList<>();
    for (var request : requests) {
      held.addAll(request.get());
    }
    assertThat(threads.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
    for (int i = 0; i < 20 && !held.isEmpty(); i++) {
      System.gc();
      held.removeIf(reference -> reference.get() == null);
    }

    assertThat(serial).hasValue(count);
    assertThat(held).isEmpty();
    assertThat(registry.get(USER).getState().isInitial()).isTrue();
  }

  @Test
  void aSnapshotHoldsSettledStatesInIncrements() {
    manual(USER).run("a");
    manual(NEWS).run("b");
    replies.get(0).complete("x");
    Snapshot first = registry.snapshot();
    replies.get(1).complete("y");

    assertThat(first.getStates()).containsOnlyKeys(USER);
    assertThat(first.get(USER).getArgs()).isEqualTo("a");
    assertThat(registry.snapshot().since(first).getStates()).containsOnlyKeys(NEWS);
    assertThat(first.filter((key, state) -> state.isFailure()).getStates()).isEmpty();
  }

  @Test
  void hydrationBeforeRegistrationAnswersALoadWithoutACall() {
    registry.hydrate(sent(AsyncState.success("a", "sent"), 5));

    assertThat(manual(USER).load("a").toValueFuture()).isCompletedWithValue("sent");
    assertThat(replies).isEmpty();
  }

  @Test
  void hydrationUndoesNeitherANewerWriteNorAClear() {
    var user = manual(USER);
    user.set("own");
    registry.hydrate(sent(AsyncState.success("a", "sent"), 5));
    assertThat(user.getState().getData()).isEqualTo("own");
    user.clear();
    registry.hydrate(sent(AsyncState.success("a", "sent"), 5));
    assertThat(user.load("a").toValueFuture()).isNotDone();
  }

  @Test
  void hydrationLeavesARunToFinishAndAFailureKeepsItsInitialValue() {
    var user = manual(USER);
    user.run("a");
    registry.hydrate(sent(AsyncState.failure("a", null, new IllegalStateException()), 5));
    assertThat(user.getState().getData()).isEqualTo("initial");
    registry.hydrate(sent(AsyncState.success("a", "sent"), 4));
    assertThat(user.getState().isPending()).isTrue();
    replies.get(0).complete("own");
    assertThat(user.getState().getOrThrow()).isEqualTo("own");
  }

  @Test
  void aClearInTheMiddleOfHydrationWins() {
    var first = new AtomicBoolean(true);
    var clearing =
        CachePolicy.<String, String>builder()
            .freshFor(Duration.ofHours(1))
            .key(
                args -> {
                  if (first.getAndSet(false)) {
                    registry.get(USER).clear();
                  }
                  return args;
                });
    var user = registry.register(USER, b -> b.cache(clearing.build()).sync(run -> "own"));
    registry.hydrate(sent(AsyncState.success("a", "sent"), 5));

    assertThat(first).isFalse();
    assertThat(user.getState().isInitial()).isTrue();
    assertThat(user.load("a").toValueFuture()).isCompletedWithValue("own");
  }

  @Test
  void anOptimisticWriteStaysAboveHydrationAndOutOfSnapshots() {
    var user = manual(USER);
    registry.hydrate(sent(AsyncState.success("a", "old"), 9));
    var commit = new CompletableFuture<String>();
    var unused = user.updateOptimistically(value -> value + "!", () -> commit);
    assertThat(registry.snapshot().get(USER).getData()).isEqualTo("old");
    registry.hydrate(sent(AsyncState.success("a", "new"), 5));
    assertThat(user.getState().getData()).isEqualTo("new!");

    commit.completeExceptionally(new IllegalStateException());
    assertThat(user.getState().getData()).isEqualTo("new");
  }

  @Test
  void incrementsMayArriveOutOfOrder() {
    var user = manual(USER);
    registry.hydrate(sent(AsyncState.success("a", "new"), 5));
    registry.hydrate(sent(AsyncState.success("a", "old"), 9));

    assertThat(user.getState().getData()).isEqualTo("new");
  }

  @Test
  void aScopeNeitherReadsNorWritesItsParentsStorage(@TempDir Path folder) throws Exception {
    var text =
        new Codec<String>() {
          @Override
          public byte[] encode(String value) {
            return value.getBytes(UTF_8);
          }

          @Override
          public String decode(byte[] bytes) {
            return new String(bytes, UTF_8);
          }
        };
    var stored =
        CachePolicy.<String, String>builder()
            .freshFor(Duration.ofHours(1))
            .storage(new FileStorage(folder), text, Runnable::run)
            .build();
    var serial = new AtomicInteger();
    Consumer<SourceBuilder<String, String>> definition =
        b -> b.cache(stored).sync(run -> "#" + serial.incrementAndGet());
    registry.register(USER, definition).load("a");
    try (Registry scope = registry.scopeBuilder().build()) {
      assertThat(scope.get(USER).load("a").toValueFuture()).isCompletedWithValue("#2");
    }

    assertThat(registry.register(NEWS, definition).load("a").toValueFuture())
        .isCompletedWithValue("#1");
  }
}
