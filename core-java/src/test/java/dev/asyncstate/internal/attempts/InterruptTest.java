package dev.asyncstate.internal.attempts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Status;
import dev.asyncstate.fixtures.ThreadFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class InterruptTest extends ThreadFixture {

  @Test
  void abortInterruptsABlockedProducer() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    CountDownLatch interrupted = new CountDownLatch(1);
    var source =
        builder()
            .blocking(
                context -> {
                  started.countDown();
                  try {
                    new CountDownLatch(1).await();
                  } catch (InterruptedException expected) {
                    interrupted.countDown();
                  }
                  return "late";
                })
            .build();
    var run = source.run("a");
    await(started);
    run.abort();
    await(interrupted);
    assertThat(finish(run.toFuture()).isAborted()).isTrue();
  }

  @Test
  void anInterruptThatTheProducerIgnoresIsClearedForTheNextTask() throws Exception {
    // A pool would clear the flag itself, so the test runs the task by hand.
    List<Runnable> tasks = new ArrayList<>();
    CountDownLatch started = new CountDownLatch(1);
    var source =
        builder()
            .blocking(
                tasks::add,
                context -> {
                  started.countDown();
                  spinUntil(() -> Thread.currentThread().isInterrupted());
                  return "late";
                })
            .build();
    source.run("a");
    Future<Boolean> leaked =
        pool.submit(
            () -> {
              tasks.get(0).run();
              return Thread.interrupted();
            });
    await(started);
    source.abort();
    assertThat(finish(leaked)).isFalse();
    assertState(source, "requested(a)");
  }

  @Test
  void anAbortThatRacesWithTheProducersEndLeaksNoInterrupt() throws Exception {
    for (int round = 0; round < 1000; round++) {
      List<Runnable> tasks = new ArrayList<>();
      AtomicBoolean aborted = new AtomicBoolean();
      var source =
          builder()
              .blocking(
                  tasks::add,
                  context -> {
                    return "v";
                  })
              .build();
      source.run("a");
      race(
          () -> {
            tasks.get(0).run();
            spinUntil(() -> aborted.get());
            assertThat(Thread.interrupted()).isFalse();
          },
          () -> {
            source.abort();
            aborted.set(true);
          });
    }
  }

  @Test
  void aListenerThatAbortsOnTheProducersThreadInterruptsTheProducerButNoListener() {
    List<Runnable> tasks = new ArrayList<>();
    var source =
        builder()
            .blocking(
                tasks::add,
                context -> {
                  context.reportProgress(0.5);
                  log.add("producer " + Thread.currentThread().isInterrupted());
                  return "late";
                })
            .build();
    source.subscribe(
        state ->
            state.onPending(
                pending -> {
                  if (pending.getProgress() != null) {
                    source.abort();
                  }
                }));
    source.subscribe(
        Status.ABORTED, state -> log.add("listener " + Thread.currentThread().isInterrupted()));
    source.run("a");
    tasks.get(0).run();
    assertThat(log).containsExactly("listener false", "producer true");
    assertThat(Thread.interrupted()).isFalse();
  }
}
