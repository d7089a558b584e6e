package dev.asyncstate.internal.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Whoever would have started a run, but found one under way, keeps it when its waiter leaves. */
class AdoptedRunTest {
  private final CompletableFuture<String> reply = new CompletableFuture<>();
  private final SourceBuilder<String, String> builder =
      Source.<String, String>builder().async(context -> reply);

  private String dataAfterTheWaiterLeaves(Source<String, String> source, Runnable join) {
    CompletableFuture<String> waiter = source.run("a").toValueFuture();
    join.run();
    waiter.cancel(false);
    reply.complete("value");
    return source.getState().getData();
  }

  @Test
  void aBoundSourcesSubscriberGetsTheValue() {
    var bound = builder.build().of("a");
    assertThat(dataAfterTheWaiterLeaves(bound, () -> bound.subscribe(state -> {})))
        .isEqualTo("value");
  }

  @Test
  void soDoesOneUnderRunOnSubscribe() {
    var source = builder.runOnSubscribe().build();
    assertThat(dataAfterTheWaiterLeaves(source, () -> source.subscribe(state -> {})))
        .isEqualTo("value");
  }

  @Test
  void soDoesAHolder() {
    var source = builder.build();
    assertThat(dataAfterTheWaiterLeaves(source, () -> source.hold("a"))).isEqualTo("value");
  }

  @Test
  void aSubscriberWhoOnlyWatchesKeepsNothingGoing() {
    var source = builder.build();
    assertThat(dataAfterTheWaiterLeaves(source, () -> source.subscribe(state -> {}))).isNull();
    assertThat(reply).isCancelled();
  }
}
