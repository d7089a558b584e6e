package dev.asyncstate.android;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

@RunWith(RobolectricTestRunner.class)
public class LifecyclesTest {
  private final Source<String, String> source =
      Source.<String, String>builder().sync(run -> run.getArgs()).build();
  private final Screen screen = new Screen();
  private final List<String> seen = new ArrayList<>();

  @Test
  public void liveDataSubscribesOnlyWhileActiveAndShowsNothingStale() {
    source.set("first");
    Lifecycles.asLiveData(source).observe(screen, state -> seen.add(state.getData()));
    assertThat(source.getSubscriberCount()).isZero();
    screen.show();
    Screen.idle();
    assertThat(source.getSubscriberCount()).isOne();

    source.set("posted");
    screen.stop();
    assertThat(source.getSubscriberCount()).isZero();
    source.set("latest");
    screen.show();
    Screen.idle();
    assertThat(seen).containsExactly("first", "latest");
  }

  @Test
  public void outcomesWaitWhileTheScreenIsStopped() {
    Lifecycles.handleOutcomes(screen, source, "toast", state -> seen.add(state.getData()));
    screen.show();
    source.run("posted");
    screen.stop();
    source.run("stopped");
    Screen.idle();
    assertThat(seen).isEmpty();

    screen.show();
    Screen.idle();
    assertThat(seen).containsExactly("posted", "stopped");
  }

  @Test
  public void closingFromAnotherThreadEndsIt() {
    screen.show();
    Subscription gate = Lifecycles.whileStarted(screen, () -> source.subscribe(state -> {}));
    assertThat(source.getSubscriberCount()).isOne();

    CompletableFuture.runAsync(gate::close).join();
    Screen.idle();
    assertThat(source.getSubscriberCount()).isZero();
    assertThat(screen.getLifecycle().getObserverCount()).isZero();
  }

  @Test
  public void anotherThreadIsRefused() {
    var call = CompletableFuture.runAsync(() -> Lifecycles.whileStarted(screen, () -> () -> {}));

    assertThatThrownBy(call::join).hasMessageContaining("on the main thread");
  }
}
