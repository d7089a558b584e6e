package dev.asyncstate.internal.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.fixtures.CacheFixture;
import dev.asyncstate.fixtures.ThreadFixture;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class CacheRaceTest extends ThreadFixture {

  @Test
  void loadsFromManyThreadsMakeOneCall() throws Exception {
    for (int round = 0; round < 200; round++) {
      var reply = new CompletableFuture<String>();
      var made = new AtomicInteger();
      var answered = new AtomicInteger();
      var source =
          builder()
              .async(
                  context -> {
                    made.incrementAndGet();
                    return reply;
                  })
              .cache(CacheFixture.policy().build())
              .build();
      race(
          () -> source.load("a").onSuccess(value -> answered.incrementAndGet()),
          () -> source.lane(1).load("a").onSuccess(value -> answered.incrementAndGet()),
          () -> reply.complete("x"));
      assertThat(made).hasValue(1);
      assertThat(answered).hasValue(2);
    }
  }

  @Test
  void invalidateAndClearWinAgainstAReplyOnAnotherThread() throws Exception {
    for (int round = 0; round < 200; round++) {
      var reply = new CompletableFuture<String>();
      var builder = builder().async(context -> reply).cache(CacheFixture.policy().build());
      var invalidated = builder.build();
      var cleared = builder.build();
      invalidated.run("a");
      cleared.run("a");
      race(
          () -> reply.complete("old"),
          () -> {
            cleared.clear();
            invalidated.invalidate();
          });
      assertThat(invalidated.cache().isFresh("a")).isFalse();
      assertThat(cleared.cache().getSize()).isZero();
      assertState(cleared, "initial");
    }
  }
}
