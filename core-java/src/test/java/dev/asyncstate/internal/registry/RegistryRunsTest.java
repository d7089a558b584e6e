package dev.asyncstate.internal.registry;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Snapshot;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.SourceKey;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RegistryRunsTest extends SourceFixture {
  private static final SourceKey<String, String> KEY = SourceKey.of("key");

  private final Registry registry = newRegistry();

  private Registry newRegistry() {
    return Registry.builder()
        .defaults(builder -> builder.scheduler(time).onUncaught(uncaught::add))
        .onFailure((key, error) -> log.add(key + " " + error.getMessage()))
        .build();
  }

  private Source<String, String> register(
      Registry target, Consumer<SourceBuilder<String, String>> options) {
    return target.register(
        KEY,
        builder -> {
          builder.async(
              context -> {
                calls.add(context);
                return after(100, () -> answer(context));
              });
          options.accept(builder);
        });
  }

  @Test
  void progressIsTheMeanOverTheRunsSinceTheRegistryWasIdle() {
    Source<String, String> source = register(registry, builder -> {});
    registry.activity().subscribe(now -> log.add(now.getRunCount() + " at " + now.getProgress()));
    source.run("a");
    calls.get(0).reportProgress(0.5);
    advance(50);
    source.lane(1).run("b");
    advance(100);
    assertThat(log)
        .containsExactly("0 at 1.0", "1 at 0.0", "1 at 0.5", "2 at 0.25", "1 at 0.5", "0 at 1.0");
  }

  @Test
  void eachRunIsReportedWithItsLaneAndDurationAndNobodyIsSubscribed() {
    Source<String, String> source = register(registry, builder -> {});
    registry.subscribeToRuns(
        event ->
            log.add(
                event.getLaneKey()
                    + " "
                    + (event.getOutcome() == null ? "started" : describe(event.getOutcome()))
                    + " "
                    + event.getElapsed().toMillis()));
    source.lane("x").run("a");
    advance(30);
    source.lane("x").run("b");
    advance(100);
    assertThat(log)
        .containsExactly("x started 0", "x superseded(a) 30", "x started 0", "x success(b) B 100");
    assertThat(source.lane("x").getSubscriberCount()).isZero();
  }

  @Test
  void theFailureHandlerHearsOnceOfARetriedCallThatLoadsShare() {
    Source<String, String> source =
        register(registry, builder -> builder.retry(RetryPolicy.fixed(2, ofMillis(10))));
    source.lane(1).load("bad");
    source.lane(2).load("bad");
    advance(1000);
    assertThat(calls).hasSize(3);
    assertThat(log).containsExactly("key boom");
  }

  @Test
  void aValueFromBeforeAnInvalidationIsHydratedAsStale() {
    Registry server = newRegistry();
    register(server, builder -> {}).run("a");
    advance(150);
    Source<String, String> source =
        register(registry, builder -> builder.cache(CachePolicy.<String, String>builder().build()));
    source.invalidate();
    registry.hydrate(server.snapshot());
    assertState(source, "success(a) A");
    assertThat(source.cache().isFresh("a")).isFalse();

    server.get(KEY).refresh();
    advance(100);
    registry.hydrate(server.snapshot());
    assertThat(source.cache().isFresh("a")).isTrue();
  }

  @Test
  void anUnconfirmedWriteOverAFailureMakesNoIncrementUntilItIsConfirmed() {
    Source<String, String> source = register(registry, builder -> {});
    source.fail(boom);
    Snapshot sent = registry.snapshot();
    advance(10);
    CompletableFuture<String> reply = new CompletableFuture<>();
    var unused = source.updateOptimistically(data -> "x", () -> reply);
    assertThat(registry.snapshot().since(sent).getStates()).isEmpty();
    reply.complete("saved");
    assertThat(describe(registry.snapshot().since(sent).get(KEY))).isEqualTo("failure x");
  }
}
