package dev.asyncstate.coroutines;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class JavaCallerTest {
  @AutoClose private final KotlinService service = new KotlinService();

  @Test
  void runsASuspendProducer() throws InterruptedException {
    Source<String, Integer> length = service.getLength();

    assertThat(length.run("ada").get()).isEqualTo(3);
  }

  @Test
  void followsAFlowProducer() throws InterruptedException {
    Source<Integer, Integer> countdown = service.getCountdown();
    BlockingQueue<Integer> values = new LinkedBlockingQueue<>();
    countdown.subscribe(Status.SUCCESS, state -> values.add(state.getData()));

    countdown.run(3);

    assertThat(new int[] {values.take(), values.take(), values.take()}).containsExactly(3, 2, 1);
  }

  @Test
  void seesACancelledScopeAsAnAbort() {
    Run<String, Integer> run = service.getLength().run("");

    service.close();

    assertThat(run.toFuture().join()).isInstanceOf(AsyncState.Aborted.class);
  }
}
