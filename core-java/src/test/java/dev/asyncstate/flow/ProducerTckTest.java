package dev.asyncstate.flow;

import dev.asyncstate.Source;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicReference;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowSubscriberBlackboxVerification;

public class ProducerTckTest extends FlowSubscriberBlackboxVerification<Integer> {
  public ProducerTckTest() {
    super(new TestEnvironment(10_000, 20, 10));
  }

  /** Returns the subscriber that a real run hands to its publisher. */
  @Override
  @SuppressWarnings("unchecked") // The source's values are integers.
  public Flow.Subscriber<Integer> createFlowSubscriber() {
    AtomicReference<Flow.Subscriber<? super Integer>> subscriber = new AtomicReference<>();
    Flow.Publisher<Integer> publisher = subscriber::set;
    Source.<Void, Integer>builder().stream(FlowBridge.producer(ctx -> publisher)).build().run();
    return (Flow.Subscriber<Integer>) subscriber.get();
  }

  @Override
  public Integer createElement(int element) {
    return element;
  }
}
