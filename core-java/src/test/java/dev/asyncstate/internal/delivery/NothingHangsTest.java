package dev.asyncstate.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.AbortedException;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Concurrency;
import dev.asyncstate.Page;
import dev.asyncstate.Pager;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Selectors;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import dev.asyncstate.fixtures.ThreadFixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class NothingHangsTest extends ThreadFixture {

  @Test
  void aQueuedStreamIsHeardBeforeItReturns() {
    List<String> heardMeanwhile = new ArrayList<>();
    Source<String, String> source =
        builder().concurrency(Concurrency.queue(5)).stream(
                context -> {
                  streams.add(context);
                  if (context.getArgs().equals("b")) {
                    context.emit("B");
                    heardMeanwhile.addAll(log);
                  }
                })
            .build();
    source.subscribe(state -> log.add(describe(state)));
    source.run("a");
    source.run("b");
    streams.get(0).complete("A");
    assertThat(heardMeanwhile).endsWith("success(a) A", "success(b) B");
  }

  @Test
  void aWaitOnASelectorOrAViewFailsWhenItsSourceCloses() {
    Source<String, String> source = builder().initialValue("a").build();
    List<CompletableFuture<?>> waits =
        List.of(
            source
                .select(AsyncState::getData)
                .select(String::length)
                .waitUntil(length -> length > 1),
            Selectors.all(List.of(source, builder().build())).waitUntil(AsyncState::isSuccess),
            source.<String>view(text -> text, (text, part) -> part).waitUntil("b"::equals));
    assertThat(waits).noneMatch(CompletableFuture::isDone);
    source.close();
    waits.forEach(NothingHangsTest::assertClosed);
    assertClosed(source.select(AsyncState::isSuccess).waitUntil(success -> success));
    assertThat(source.select(AsyncState::getData).waitUntil("a"::equals)).isCompletedWithValue("a");
  }

  @Test
  void aWaitOnASelectorSeesTheStateThatTheCloseLeaves() {
    Source<String, String> source = slow().build();
    source.run("a");
    CompletableFuture<Boolean> wait =
        source.select(AsyncState::isAborted).waitUntil(aborted -> aborted);
    source.close();
    assertThat(wait).isCompletedWithValue(true);
  }

  @Test
  void aWaitOnAPagerFailsWhenItsLoaderCloses() {
    Source<Integer, Page<Integer, String>> loader =
        Source.<Integer, Page<Integer, String>>builder()
            .async(context -> new CompletableFuture<>())
            .build();
    CompletableFuture<?> wait = Pager.of(loader, 0).waitUntil(AsyncState::isSuccess);
    loader.close();
    assertClosed(wait);
  }

  private static void assertClosed(CompletableFuture<?> wait) {
    assertThatThrownBy(() -> wait.getNow(null)).hasCauseInstanceOf(AbortedException.class);
  }

  @Test
  void aChangeThatReadsItsOwnSourceIsOneClearError() {
    Source<String, String> source = instant().build();
    source.run("a");
    AtomicInteger tries = new AtomicInteger();
    CompletableFuture<String> commit = new CompletableFuture<>();
    var unused =
        source.updateOptimistically(
            data -> tries.incrementAndGet() + source.getState().getData(), () -> commit);
    commit.complete("saved");
    assertState(source, "success(a) A");
    assertThat(tries).hasValue(1);
    assertThat(uncaught).hasSize(1);
    assertThat(uncaught.remove(0)).hasMessageContaining("its own source");
  }

  @Test
  void aLazyValueMayWaitForAThreadThatReadsIt() {
    AtomicReference<Source<String, String>> source = new AtomicReference<>();
    AtomicInteger tries = new AtomicInteger();
    source.set(
        builder()
            .lazyInitialValue(
                () ->
                    tries.incrementAndGet() > 1
                        ? "second"
                        : "first, after "
                            + CompletableFuture.supplyAsync(
                                    () -> source.get().getState().getData(), pool)
                                .join())
            .build());
    assertThat(source.get().getState().getData()).isEqualTo("second");
  }

  @Test
  void aSlowClockHoldsUpNoOtherThread() throws Exception {
    CountDownLatch reading = new CountDownLatch(1);
    CountDownLatch release = new CountDownLatch(1);
    AtomicBoolean stall = new AtomicBoolean();
    Scheduler clock =
        new Scheduler() {
          @Override
          public Subscription schedule(Duration delay, Runnable task) {
            return time.schedule(delay, task);
          }

          @Override
          public long nanoTime() {
            return time.nanoTime();
          }

          @Override
          public long currentTimeMillis() {
            if (stall.getAndSet(false)) {
              reading.countDown();
              await(release);
            }
            return time.currentTimeMillis();
          }
        };
    Source<String, String> source = builder().scheduler(clock).build();
    stall.set(true);
    Future<?> stalled = pool.submit(() -> source.set("late"));
    await(reading);
    source.set("early");
    release.countDown();
    finish(stalled);
    assertState(source, "success late");
  }
}
