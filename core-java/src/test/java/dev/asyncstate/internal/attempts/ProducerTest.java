package dev.asyncstate.internal.attempts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.SourceBuilder;
import dev.asyncstate.fixtures.SourceFixture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class ProducerTest extends SourceFixture {

  @Test
  void syncRunsOnTheCallersThreadWithoutPending() {
    List<Thread> threads = new ArrayList<>();
    var source =
        builder()
            .sync(
                context -> {
                  threads.add(Thread.currentThread());
                  return "v";
                })
            .build();
    var seen = watch(source);
    source.run("a");
    assertThat(threads).containsExactly(Thread.currentThread());
    assertThat(seen).containsExactly("initial", "success(a) v");
  }

  @Test
  void abortCancelsTheStageWithAnInterrupt() {
    CompletableFuture<String> stage =
        new CompletableFuture<>() {
          @Override
          public boolean cancel(boolean interrupt) {
            log.add("cancel " + interrupt);
            return super.cancel(interrupt);
          }
        };
    var source = builder().async(context -> stage).build();
    source.run("a").abort();
    assertThat(log).containsExactly("cancel true");
    assertState(source, "requested(a)");
  }

  @Test
  void nestedWrappersAreTakenOffAnError() {
    IOException cause = new IOException();
    assertThat(
            errorOf(
                builder()
                    .sync(
                        context -> {
                          throw new ExecutionException(new CompletionException(cause));
                        })))
        .isSameAs(cause);
  }

  @Test
  void anErrorOrABareWrapperIsAFailureToo() {
    Error fatal = new LinkageError();
    CompletionException bare = new CompletionException("bare", null);
    assertThat(
            errorOf(
                builder()
                    .async(
                        context -> {
                          throw fatal;
                        })))
        .isSameAs(fatal);
    assertThat(
            errorOf(
                builder().stream(
                    context -> {
                      throw bare;
                    })))
        .isSameAs(bare);
  }

  @Test
  void aStageCancelledBySomeoneElseIsAFailure() {
    CompletableFuture<String> stage = new CompletableFuture<>();
    var run = builder().async(context -> stage).build().run("a");
    stage.cancel(true);
    assertOutcome(run, "failure(a)");
    assertThat(run.getOutcome().getError()).isInstanceOf(CancellationException.class);
    assertThat(run.toValueFuture()).isCompletedExceptionally().isNotCancelled();
  }

  @Test
  void aNullStageIsAFailure() {
    assertThat(errorOf(builder().async(context -> null))).hasMessageContaining("CompletionStage");
  }

  @Test
  void aRejectedTaskIsAFailure() {
    ExecutorService stopped = Executors.newSingleThreadExecutor();
    stopped.shutdown();
    assertThat(errorOf(builder().blocking(stopped, this::answer)))
        .isInstanceOf(RejectedExecutionException.class);
  }

  @Test
  void aTaskAbortedInItsQueueNeverCallsTheProducer() {
    List<Runnable> queue = new ArrayList<>();
    builder()
        .blocking(
            queue::add,
            context -> {
              log.add("called");
              return "v";
            })
        .build()
        .run("a")
        .abort();
    queue.get(0).run();
    assertThat(log).isEmpty();
  }

  @Test
  void whatAnAbortedRunLaterGivesOrThrowsIsDiscarded() {
    var source = slow().build();
    var seen = watch(source);
    source.run("a");
    source.run("bad");
    source.abort();
    advance(100);
    assertThat(seen).containsExactly("initial", "pending(a)", "pending(bad)", "requested(bad)");
  }

  @Test
  void aProducerInterruptedOnTheCallersThreadLeavesTheInterruptForTheCaller() {
    var source =
        builder()
            .sync(
                context -> {
                  new CountDownLatch(1).await();
                  return "never";
                })
            .build();
    Thread.currentThread().interrupt();
    var run = source.run("a");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(run.getOutcome().getError()).isInstanceOf(InterruptedException.class);
  }

  private static Throwable errorOf(SourceBuilder<String, String> builder) {
    var run = builder.build().run("a");
    assertOutcome(run, "failure(a)");
    return run.getOutcome().getError();
  }
}
