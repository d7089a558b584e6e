package dev.asyncstate.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Registry;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.fixtures.StorageFixture;
import dev.asyncstate.storage.TextCodec;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What happens to a key that is in use when its entry leaves memory. */
class EvictedInUseTest extends StorageFixture {
  private final KeyedDisk keyed = new KeyedDisk();

  private Source<String, String> tiered() {
    var tier = policy().storage(keyed, new TextCodec(), behind).maximumStoredBytes(10_000);
    Source<String, String> source = manualStream().cache(tier.maximumSize(1).build()).build();
    advance(0);
    return source;
  }

  private Source<String, String> showingA() {
    Source<String, String> source = tiered();
    source.cache().put("a", "a1");
    source.run("a");
    advance(1);
    return source;
  }

  private void evictA(Source<String, String> source) {
    source.cache().put("b", "b1");
    advance(1);
  }

  private static CompletableFuture<Void> write(Source<String, String> source, String suffix) {
    CompletableFuture<Void> commit = new CompletableFuture<>();
    var unused = source.updateOptimistically(data -> data + suffix, () -> commit);
    return commit;
  }

  private String storedA() {
    advance(1);
    return new String(keyed.entries.get("\"a\"").getValue(), UTF_8);
  }

  @Test
  void aWriteThatIsConfirmedAboveAnOpenOneReachesTheTier() {
    Source<String, String> source = showingA();
    var unused = write(source, "+open");
    CompletableFuture<Void> second = write(source, "+done");
    evictA(source);

    second.complete(null);

    assertThat(storedA()).isEqualTo("a1+done");
  }

  @Test
  void aWriteThatTheTierHoldsAlreadyIsNotAppliedAgain() {
    Source<String, String> source = showingA();
    CompletableFuture<Void> first = write(source, "+1");
    write(source, "+2").complete(null);
    evictA(source);

    first.complete(null);

    assertThat(storedA()).isEqualTo("a1+1+2");
    assertThat(source.getState().getData()).isEqualTo("a1+1+2");
  }

  @Test
  void anOlderReplyDoesNotReplaceAValueThatWentToTheTier() {
    Source<String, String> source = tiered();
    source.run("a");
    advance(1);
    source.cache().put("a", "newer");
    evictA(source);

    streams.get(0).complete("older");

    assertThat(source.getState().getData()).isEqualTo("newer");
  }

  @Test
  void aValueThatCameBackFromTheTierStillOutranksAnOlderReply() {
    Source<String, String> source = tiered();
    source.run("a");
    advance(1);
    source.cache().put("a", "newer");
    evictA(source);
    source.of("a");
    advance(1);
    assertThat(source.cache().contains("a")).isTrue();
    evictA(source);

    streams.get(0).complete("older");

    assertThat(source.getState().getData()).isEqualTo("newer");
  }

  @Test
  void anOlderSnapshotDoesNotShowInPlaceOfAnEvictedValueThatOthersShow() {
    SourceKey<String, String> key = SourceKey.of("docs");
    Registry earlier = Registry.builder().build();
    earlier.register(key, it -> it.scheduler(time).stream(run -> run.complete("older"))).run("a");
    advance(10);
    Registry registry = Registry.builder().build();
    Source<String, String> source =
        registry.register(
            key,
            it -> it.scheduler(time).stream(streams::add).cache(policy().maximumSize(1).build()));
    advance(0);
    source.cache().put("a", "newer");
    Source<String, String> other = source.of("a");
    evictA(source);

    registry.hydrate(earlier.snapshot());

    assertThat(source.getState().getData()).isEqualTo("newer");
    assertThat(other.getState().getData()).isEqualTo("newer");
  }

  @Test
  void aRunThatDiscardsItsKeysOldValueHasItsReplyCached() {
    Source<String, String> source = restored(policy().discardAfter(ofMillis(500)));
    source.cache().put("a", "old");
    advance(500);

    source.run("a");
    advance(100);

    assertThat(source.cache().get("a")).isNotNull().isEqualTo(source.getState().getData());
  }
}
