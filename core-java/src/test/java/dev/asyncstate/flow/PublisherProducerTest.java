package dev.asyncstate.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.testing.StateRecorder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.Test;

class PublisherProducerTest {
  private final SubmissionPublisher<Integer> numbers = new SubmissionPublisher<>(Runnable::run, 8);
  private final Source<Flow.Publisher<Integer>, Integer> source =
      Source.<Flow.Publisher<Integer>, Integer>builder().stream(
              FlowBridge.producer(ctx -> ctx.getArgs()))
          .build();

  @Test
  void itemsAreSuccessesAndAnErrorIsAFailure() {
    StateRecorder<Flow.Publisher<Integer>, Integer> states = StateRecorder.of(source);
    IOException lost = new IOException();
    source.run(numbers);
    numbers.submit(1);
    numbers.submit(2);
    numbers.closeExceptionally(lost);

    assertThat(states.getValues()).containsExactly(1, 2);
    assertThat(source.getState().getError()).isSameAs(lost);
  }

  @Test
  void anAbortCancelsTheSubscription() {
    source.run(numbers);
    assertThat(numbers.hasSubscribers()).isTrue();
    source.abort();

    assertThat(numbers.hasSubscribers()).isFalse();
  }

  @Test
  void aSubscriptionThatArrivesAfterTheAbortIsCancelled() {
    List<Flow.Subscriber<? super Integer>> waiting = new ArrayList<>();
    source.run(waiting::add).abort();
    numbers.subscribe(waiting.get(0));

    assertThat(numbers.hasSubscribers()).isFalse();
  }

  @Test
  void anEmptyPublisherFails() {
    numbers.close();

    assertThat(source.run(numbers).getOutcome().getError())
        .isInstanceOf(NoSuchElementException.class);
  }

  @Test
  void aNullPublisherFailsByName() {
    assertThat(source.run(null).getOutcome().getError())
        .hasMessage("The producer returned a null Flow.Publisher");
  }
}
