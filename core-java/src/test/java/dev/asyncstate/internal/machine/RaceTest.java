package dev.asyncstate.internal.machine;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.ThreadFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RaceTest extends ThreadFixture {
  private static final int ROUNDS = 1000;

  @Test
  void aContestedRunHasOneOutcomeAndItsHookFiresExactlyWhenThatIsAborted() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      CompletableFuture<String> stage = new CompletableFuture<>();
      AtomicReference<RunContext<String, String>> context = new AtomicReference<>();
      AtomicInteger aborts = new AtomicInteger();
      AtomicInteger finishes = new AtomicInteger();
      List<AsyncState<String, String>> outcomes = new CopyOnWriteArrayList<>();
      var source =
          builder()
              .async(
                  call -> {
                    context.set(call);
                    return stage;
                  })
              .build();
      var run = source.run("a");
      Runnable rival =
          List.<Runnable>of(source::abort, source::close, () -> source.set("manual"))
              .get(round % 3);
      race(
          () -> stage.complete("v"),
          rival,
          () -> {
            context.get().onAbort(aborts::incrementAndGet);
            context.get().onFinish(finishes::incrementAndGet);
            run.subscribe(outcomes::add);
          });
      assertThat(outcomes).containsExactly(run.getOutcome());
      assertThat(aborts).hasValue(run.getOutcome().isAborted() ? 1 : 0);
      assertThat(finishes).hasValue(1);
      assertThat(source.getState().isSettled()).isTrue();
    }
  }

  @Test
  void noUpdateIsLost() throws Exception {
    var counter = Source.<Void, Integer>builder().initialValue(0).build();
    Runnable add = repeat(() -> counter.update(count -> count + 1));
    race(add, add, add, add);
    assertThat(counter.getState().getData()).isEqualTo(40 * ROUNDS);
  }

  @Test
  void noUpdateOfAStreamIsLost() throws Exception {
    var source = manualStream().initialValue("0").build();
    source.run("a");
    Runnable add =
        repeat(() -> streams.get(0).update(count -> String.valueOf(Integer.parseInt(count) + 1)));
    race(add, add, add);
    assertState(source, "success(a) " + 30 * ROUNDS);
  }

  @Test
  void subscribersSeeEveryVersionInOrderAndNeverTwoAtATime() throws Exception {
    var source = builder().blocking(Runnable::run, this::answer).build();
    List<Long> direct = new ArrayList<>();
    List<Long> hopped = new ArrayList<>();
    AtomicInteger inside = new AtomicInteger();
    CountDownLatch delivered = new CountDownLatch(1);
    source.subscribe(
        state -> {
          assertThat(inside.incrementAndGet()).isOne();
          direct.add(state.getVersion());
          inside.decrementAndGet();
        });
    source.subscribe(
        pool,
        state -> {
          hopped.add(state.getVersion());
          if ("last".equals(state.getData())) {
            delivered.countDown();
          }
        });
    race(repeat(() -> source.run("a")), repeat(() -> source.set("b")), repeat(source::abort));
    source.set("last");
    await(delivered);
    List<Long> all =
        IntStream.rangeClosed(0, (int) source.getState().getVersion())
            .asLongStream()
            .boxed()
            .toList();
    assertThat(direct).isEqualTo(all);
    assertThat(hopped).isEqualTo(all);
  }

  @Test
  void aRunThatRacesWithCloseLeavesNoPendingAndNoTimer() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      var source = instant().build();
      var endless = builder().stream(context -> {}).build();
      AtomicReference<Run<String, String>> run = new AtomicReference<>();
      race(
          () -> {
            run.set(endless.run("a"));
            source.poll("a", ofSeconds(1));
          },
          () -> {
            endless.close();
            source.close();
          });
      assertOutcome(run.get(), "closed(a)");
      assertThat(endless.getState().isPending()).isFalse();
      assertThat(time.pendingTimers()).isZero();
    }
  }

  private static Runnable repeat(Runnable action) {
    return () -> {
      for (int i = 0; i < 10 * ROUNDS; i++) {
        action.run();
      }
    };
  }
}
