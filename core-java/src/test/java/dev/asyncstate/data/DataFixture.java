package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.LiveState;
import dev.asyncstate.Registry;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import dev.asyncstate.StreamContext;
import dev.asyncstate.Subscription;
import dev.asyncstate.testing.VirtualTime;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.provider.Arguments;

/**
 * A server on virtual time whose values name their key and user: "A" for the arguments "a", and
 * "ann/A" under the payload user=ann. A call reads as it starts and answers later, aborted or not.
 * A test fails if it leaves an uncaught error unclaimed.
 */
abstract class DataFixture {
  static final SourceKey<String, String> KEY = SourceKey.of("key", "tag");

  final VirtualTime time = new VirtualTime();
  final List<Throwable> uncaught = new CopyOnWriteArrayList<>();
  final RuntimeException down = new IllegalStateException("The server is down");
  final Disk disk = new Disk();
  final Executor behind = task -> time.schedule(Duration.ZERO, task);

  /** The values that have changed, by key: "a", or "ann/a". */
  final Map<String, String> server = new HashMap<>();

  /** The key of each call so far. */
  final List<String> calls = new ArrayList<>();

  /** The context of each stream that was opened. */
  final List<StreamContext<String, String>> streams = new ArrayList<>();

  long latency = 100;
  boolean failing;

  @AfterEach
  final void nothingWasUncaught() {
    assertThat(uncaught).isEmpty();
  }

  final SourceBuilder<String, String> remote() {
    return remote(Source.builder());
  }

  final SourceBuilder<String, String> remote(SourceBuilder<String, String> builder) {
    return builder.scheduler(time).onUncaught(uncaught::add).async(this::call);
  }

  final SourceBuilder<String, String> remote(boolean cached) {
    return cached ? remote().cache(policy().build()) : remote();
  }

  final SourceBuilder<String, String> streaming() {
    return Source.<String, String>builder().scheduler(time).onUncaught(uncaught::add).stream(
        streams::add);
  }

  final Source<String, String> cached() {
    return remote(true).build();
  }

  /** Returns a screen for "a" on a new source. With no cache, a fork has none to share. */
  final Source<String, String> screen(Screen kind, boolean cached) {
    Source<String, String> source = remote(cached).build();
    return kind == Screen.FORK && !cached ? source.fork() : kind.of(source, "a");
  }

  final Source<String, String> register(
      Registry registry, SourceKey<String, String> key, boolean cached) {
    return registry.register(
        key,
        builder -> {
          remote(builder);
          if (cached) {
            builder.cache(policy().build());
          }
        });
  }

  /** Fresh for an hour. */
  static CachePolicy.Builder<String, String> policy() {
    return CachePolicy.<String, String>builder().freshFor(ofHours(1));
  }

  final CachePolicy.Builder<String, String> stored() {
    return policy().storage(disk.open(), Disk.TEXT, behind);
  }

  /** Starts a source as a new process would, and lets it restore. */
  final Source<String, String> start(
      SourceBuilder<String, String> builder, CachePolicy.Builder<String, String> policy) {
    advance(0);
    Source<String, String> source = builder.cache(policy.build()).build();
    advance(0);
    assertThat(source.cache().restored()).isCompleted();
    return source;
  }

  final Source<String, String> start() {
    return start(remote(), stored());
  }

  final void stop(Source<String, String> source) {
    CompletableFuture<Void> closed = source.closeAsync();
    advance(0);
    assertThat(closed).isCompleted();
  }

  private CompletableFuture<String> call(RunContext<String, String> context) {
    Object user = context.getPayload().get("user");
    String key = (user == null ? "" : user + "/") + context.getArgs();
    calls.add(key);
    String value = onServer(key);
    boolean fails = failing;
    CompletableFuture<String> reply = new CompletableFuture<>();
    time.schedule(
        ofMillis(latency),
        () -> {
          if (fails) {
            reply.completeExceptionally(down);
          } else {
            reply.complete(value);
          }
        });
    return reply;
  }

  private String onServer(String key) {
    int args = key.indexOf('/') + 1;
    return server.getOrDefault(
        key, key.substring(0, args) + key.substring(args).toUpperCase(Locale.ROOT));
  }

  /** A change that is harmless when repeated. */
  static UnaryOperator<String> adding(String mark) {
    return text -> text == null ? mark : text.contains(mark) ? text : text + mark;
  }

  /** An optimistic write whose commit the test answers. */
  final class Edit {
    final CompletableFuture<Void> commit = new CompletableFuture<>();
    final CompletableFuture<Void> result;
    private final UnaryOperator<String> change;

    Edit(Source<String, String> source, UnaryOperator<String> change) {
      this.change = change;
      result = source.updateOptimistically(change, () -> commit);
    }

    /** The server takes the write, and has yet to say so. */
    void applyTo(String key) {
      server.put(key, change.apply(onServer(key)));
    }

    void confirm(String key) {
      applyTo(key);
      commit.complete(null);
    }

    void refuse() {
      commit.completeExceptionally(down);
    }
  }

  final Edit edit(Source<String, String> source, String mark) {
    return new Edit(source, adding(mark));
  }

  final void advance(long millis) {
    time.advanceBy(ofMillis(millis));
  }

  /** Runs the arguments to their outcome. */
  final void show(Source<String, String> source, String args) {
    source.run(args);
    advance(latency);
  }

  static Subscription observe(LiveState<?> state) {
    return state.subscribe(unused -> {});
  }

  static void signIn(Source<?, ?> source, String user) {
    source.mergePayload(Map.of("user", user));
  }

  /** Subscribes, and returns a live list of the states after the current one. */
  static List<String> watch(Source<String, String> source) {
    List<String> seen = new ArrayList<>();
    source.subscribe(state -> seen.add(describe(state)));
    seen.clear();
    return seen;
  }

  /** Gives "status(args) data", with nulls left out. */
  static String describe(AsyncState<?, ?> state) {
    return state.getStatus().name().toLowerCase(Locale.ROOT)
        + (state.getArgs() == null ? "" : "(" + state.getArgs() + ")")
        + (state.getData() == null ? "" : " " + state.getData());
  }

  static void assertState(Source<?, ?> source, String expected) {
    assertThat(describe(source.getState())).isEqualTo(expected);
  }

  static void assertOutcome(Run<?, ?> run, String expected) {
    assertThat(run.getOutcome()).as("outcome").isNotNull();
    assertThat(describe(run.getOutcome())).isEqualTo(expected);
  }

  static boolean isCollected(WeakReference<?> reference) {
    for (int i = 0; i < 20 && reference.get() != null; i++) {
      System.gc();
    }
    return reference.get() == null;
  }

  static Stream<Arguments> everyAskWithAndWithoutCache() {
    return Stream.of(Ask.values())
        .flatMap(ask -> Stream.of(Arguments.of(ask, true), Arguments.of(ask, false)));
  }

  static Stream<Arguments> everyScreenWithAndWithoutCache() {
    return Stream.of(Screen.values())
        .flatMap(screen -> Stream.of(Arguments.of(screen, true), Arguments.of(screen, false)));
  }
}
