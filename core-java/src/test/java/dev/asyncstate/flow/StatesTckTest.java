package dev.asyncstate.flow;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import java.util.concurrent.Flow;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;

public class StatesTckTest extends FlowPublisherVerification<AsyncState<Void, Long>> {
  /** Stands in for the endless stream that one rule asks for, and cancels after a few elements. */
  private static final long MOST_STATES = 1_000;

  public StatesTckTest() {
    // A due signal may take long on a busy machine. Only waits for silence are always spent.
    super(new TestEnvironment(10_000, 20, 10), 50);
  }

  /** The kit wants a known length, so each subscriber gets a source of its own. */
  @Override
  public Flow.Publisher<AsyncState<Void, Long>> createFlowPublisher(long elements) {
    return subscriber -> {
      try (Source<Void, Long> source = Source.<Void, Long>builder().build()) {
        FlowBridge.states(source).subscribe(subscriber);
        for (long value = 1; value < Math.min(elements, MOST_STATES); value++) {
          source.set(value);
        }
      }
    };
  }

  /** None exists: there is always a current state to give first. */
  @Override
  public Flow.Publisher<AsyncState<Void, Long>> createFailedFlowPublisher() {
    return null;
  }
}
