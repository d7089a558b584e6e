package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.StreamProducer;
import dev.asyncstate.flow.FlowBridge;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RunsPageTest {
  private final List<Object> shown = new ArrayList<>();

  @Test
  void callbacksAndTheFutureGetTheOutcome() {
    Source<String, Integer> length =
        Source.<String, Integer>builder().sync(ctx -> ctx.getArgs().length()).build();

    Run<String, Integer> run = length.run("four");
    run.onSuccess(value -> show(value)).onFailure(error -> show(error));
    CompletableFuture<AsyncState<String, Integer>> outcome = run.toFuture();

    assertThat(shown).containsExactly(4);
    assertThat(outcome.join().getData()).isEqualTo(4);
  }

  @Test
  void aChildFeedsItsParentAndIsAbortedWithIt() {
    Source<String, String> name =
        Source.<String, String>builder().stream(
                ctx -> {
                  if (ctx.getArgs().equals("known")) {
                    ctx.complete("Ada");
                  }
                })
            .build();

    Source<String, String> greeting =
        Source.<String, String>builder()
            .async(
                ctx -> ctx.runChild(name, ctx.getArgs()).toValueFuture().thenApply("Hi "::concat))
            .build();

    assertThat(greeting.run("known").getOutcome().getData()).isEqualTo("Hi Ada");
    greeting.run("slow").abort();
    assertThat(name.getState().getStatus()).isEqualTo(Status.ABORTED);
  }

  @Test
  void aStreamListensUntilItEnds() {
    List<Consumer<String>> listeners = new ArrayList<>();

    Source<Void, String> messages =
        Source.<Void, String>builder().stream(
                ctx -> {
                  Consumer<String> listener = ctx::emit;
                  listeners.add(listener);
                  ctx.onFinish(() -> listeners.remove(listener));
                })
            .build();
    messages.run();

    listeners.get(0).accept("hello");
    messages.abort();
    assertThat(messages.getState().getOrThrow()).isEqualTo("hello");
    assertThat(listeners).isEmpty();
  }

  @Test
  void writesNeedNoProducer() {
    Source<Void, Integer> counter = Source.<Void, Integer>builder().initialValue(0).build();
    counter.set(41);
    counter.update(count -> count + 1);

    assertThat(counter.getState().getData()).isEqualTo(42);
  }

  @Test
  void itemsCrossTheBridgeBothWays() {
    SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>(Runnable::run, 8);

    StreamProducer<Void, Integer> producer = FlowBridge.producer(ctx -> publisher);
    Source<Void, Integer> prices = Source.<Void, Integer>builder().stream(producer).build();
    Flow.Publisher<AsyncState<Void, Integer>> states = FlowBridge.states(prices);

    Source<Void, AsyncState<Void, Integer>> mirror =
        Source.<Void, AsyncState<Void, Integer>>builder().stream(FlowBridge.producer(ctx -> states))
            .build();
    mirror.run();
    prices.run();
    publisher.submit(7);
    assertThat(mirror.getState().getData().getOrThrow()).isEqualTo(7);
  }

  private void show(Object value) {
    shown.add(value);
  }
}
