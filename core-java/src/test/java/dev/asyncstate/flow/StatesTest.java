package dev.asyncstate.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatesTest {
  private final List<Throwable> uncaught = new ArrayList<>();
  private final Source<Void, Integer> source =
      Source.<Void, Integer>builder().initialValue(0).onUncaught(uncaught::add).build();
  private final List<String> signals = new ArrayList<>();
  private Flow.Subscription subscription;
  private Runnable afterSignal = () -> {};

  @Test
  void statesWaitForDemandAndCompletionWaitsForThem() {
    subscribe(10);
    source.set(1);
    source.fail(new IOException());
    source.close();
    assertThat(signals).isEmpty();

    subscription.request(2);
    assertThat(signals).containsExactly("INITIAL 0", "SUCCESS 1");

    subscription.request(1);
    assertThat(signals).containsExactly("INITIAL 0", "SUCCESS 1", "FAILURE 1", "complete");
  }

  @Test
  void aClosedSourceGivesItsLastStateAndCompletes() {
    source.set(1);
    source.close();
    subscribe(1);
    subscription.request(1);

    assertThat(signals).containsExactly("SUCCESS 1", "complete");
  }

  @Test
  void pastTheLimitTheBufferedStatesAreFollowedByAnError() {
    subscribe(2);
    source.set(1);
    assertThat(source.getSubscriberCount()).isOne();
    source.set(2);
    assertThat(source.getSubscriberCount()).isZero();
    source.close();
    subscription.request(10);

    assertThat(signals)
        .containsExactly(
            "INITIAL 0",
            "SUCCESS 1",
            "The subscriber fell over 2 states behind: request sooner, or raise bufferLimit");
  }

  @Test
  void cancellingLeavesTheSource() {
    subscribe(10);
    subscription.request(10);
    subscription.cancel();
    assertThat(source.getSubscriberCount()).isZero();
    source.set(1);
    source.close();

    assertThat(signals).containsExactly("INITIAL 0");
  }

  @Test
  void aWriteInsideOnSubscribeFollowsTheCurrentState() {
    afterSignal = () -> source.set(1);
    subscribe(10);
    afterSignal = () -> {};
    subscription.request(10);

    assertThat(signals).containsExactly("INITIAL 0", "SUCCESS 1");
  }

  @Test
  void aSubscriberThatThrowsIsCancelledAndReported() {
    RuntimeException bug = new IllegalStateException();
    subscribe(10);
    subscription.request(10);
    afterSignal =
        () -> {
          throw bug;
        };
    source.set(1);

    assertThat(uncaught).containsExactly(bug);
    assertThat(source.getSubscriberCount()).isZero();
  }

  @Test
  void requestsThatRaceWithWritesLoseNothing() {
    int count = 20_000;
    subscribe(count);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(() -> IntStream.range(1, count).forEach(source::set));
    IntStream.range(0, count).forEach(unused -> subscription.request(1));
    writer.join();

    assertThat(signals.subList(1, signals.size()))
        .isEqualTo(IntStream.range(1, count).mapToObj(value -> "SUCCESS " + value).toList());
  }

  @Test
  void aBufferNeedsRoom() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FlowBridge.states(source, 0))
        .withMessage("bufferLimit must be positive, but was 0");
  }

  private void subscribe(int limit) {
    FlowBridge.states(source, limit).subscribe(new Recorder());
  }

  private final class Recorder implements Flow.Subscriber<AsyncState<Void, Integer>> {
    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription = given;
      afterSignal.run();
    }

    @Override
    public void onNext(AsyncState<Void, Integer> state) {
      signals.add(state.getStatus() + " " + state.getData());
      afterSignal.run();
    }

    @Override
    public void onError(Throwable error) {
      signals.add(error.getMessage());
    }

    @Override
    public void onComplete() {
      signals.add("complete");
    }
  }
}
