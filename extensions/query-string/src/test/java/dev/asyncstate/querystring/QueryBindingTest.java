package dev.asyncstate.querystring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueryBindingTest {
  private final MemoryLocation location = new MemoryLocation("/");

  private static SourceBuilder<Integer, Integer> echo() {
    return Source.<Integer, Integer>builder().sync(context -> context.getArgs());
  }

  private QueryBinding<Integer> bind(Source<Integer, ?> source, String key) {
    Param<Integer> param = Param.integer(key, 0).where(n -> n >= 0);
    return QueryBinding.bind(source, location, q -> q.get(param), (q, n) -> q.with(param, n));
  }

  @Test
  void aLateOutcomeDoesNotUndoADebouncedNavigation() {
    VirtualTime time = new VirtualTime();
    CompletableFuture<Integer> reply = new CompletableFuture<>();
    Duration quiet = Duration.ofSeconds(1);
    Source<Integer, Integer> source =
        Source.<Integer, Integer>builder()
            .async(context -> reply)
            .scheduler(time)
            .debounce(quiet)
            .build();
    QueryBinding<Integer> binding = bind(source, "a");
    time.advanceBy(quiet);
    binding.push(1);
    binding.push(2);
    reply.complete(7);
    assertThat(location.getUrl()).isEqualTo("/?a=2");
    time.advanceBy(quiet);
    assertThat(source.getState().getArgs()).isEqualTo(2);
    assertThat(location.getUrl()).isEqualTo("/?a=2");
  }

  @Test
  void replaceAddsNoEntryAndRepairsItsValue() {
    Source<Integer, Integer> source = echo().build();
    QueryBinding<Integer> binding = bind(source, "a");
    assertThat(binding.replace(4)).isTrue();
    assertThat(binding.replace(-1)).isTrue();
    assertThat(location.getUrl()).isEqualTo("/");
    assertThat(location.back()).isFalse();
    source.close();
    assertThat(binding.push(5)).isFalse();
  }

  @Test
  void bindingsOnManyThreadsLoseNoKeys() throws InterruptedException {
    Source<Integer, Integer> a = echo().build();
    Source<Integer, Integer> b = echo().build();
    QueryBinding<Integer> binding = bind(a, "a");
    bind(b, "b");
    Thread pusher = new Thread(() -> IntStream.rangeClosed(1, 2_000).forEach(binding::push));
    pusher.start();
    IntStream.rangeClosed(1, 2_000).forEach(b::run);
    pusher.join();
    assertThat(location.getUrl()).isIn("/?a=2000&b=2000", "/?b=2000&a=2000");
    assertThat(List.of(a.getState().getArgs(), b.getState().getArgs())).containsOnly(2_000);
  }
}
