package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.Subscription;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class ThreadingPageTest {
  private final List<Status> rendered = new ArrayList<>();

  @Test
  void statesWaitForTheExecutor() {
    Source<Void, Integer> source = Source.<Void, Integer>builder().build();
    Queue<Runnable> uiQueue = new ArrayDeque<>();
    Executor uiExecutor = uiQueue::add;

    Subscription subscription = source.subscribe(uiExecutor, state -> render(state));

    source.set(1);
    assertThat(rendered).isEmpty();
    while (!uiQueue.isEmpty()) {
      uiQueue.remove().run();
    }
    assertThat(rendered).containsExactly(Status.INITIAL, Status.SUCCESS);
    subscription.close();
  }

  private void render(AsyncState<Void, Integer> state) {
    rendered.add(state.getStatus());
  }
}
