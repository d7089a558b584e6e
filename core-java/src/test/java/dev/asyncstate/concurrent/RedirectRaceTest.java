package dev.asyncstate.concurrent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Mutation;
import dev.asyncstate.Source;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class RedirectRaceTest {
  @Test
  void aScreenThatOpensOrReloadsAsTheReplyComesEndsOnTheRealKey() throws Exception {
    ExecutorService server = Executors.newSingleThreadExecutor();
    try {
      for (int round = 0; round < 20_000; round++) {
        race(server, round);
      }
    } finally {
      server.shutdownNow();
    }
  }

  private static void race(ExecutorService server, int round) throws Exception {
    Set<String> asked = ConcurrentHashMap.newKeySet();
    Source<String, String> details =
        Source.from((String id) -> completedFuture(id).whenComplete((same, error) -> asked.add(id)))
            .cache(CachePolicy.builder().build())
            .build();
    CompletableFuture<String> reply = new CompletableFuture<>();
    Mutation.from((String id) -> reply)
        .redirects(details, id -> id, real -> real)
        .build()
        .send("tmp");
    CyclicBarrier start = new CyclicBarrier(2);
    Future<Boolean> replied = server.submit(() -> start.await() >= 0 && reply.complete("7"));
    start.await();
    Source<String, String> screen = null;
    for (int call = 0; call <= round % 40; call++) {
      screen = details.of("tmp");
      if (call == 0) {
        screen.subscribe(state -> {});
      } else if (round % 2 == 0) {
        screen.run();
      } else {
        screen.refresh();
      }
    }
    assertThat(replied.get()).isTrue();

    assertThat(screen.getState().isSuccess()).as("%s", screen).isTrue();
    assertThat(screen.getState().getData()).isEqualTo("7");
    assertThat(asked).containsExactly("7");
  }
}
