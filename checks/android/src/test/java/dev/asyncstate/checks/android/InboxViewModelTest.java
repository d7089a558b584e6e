package dev.asyncstate.checks.android;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import androidx.lifecycle.DefaultLifecycleObserver;
import androidx.lifecycle.Lifecycle;
import androidx.lifecycle.LifecycleOwner;
import androidx.lifecycle.ViewModel;
import androidx.lifecycle.ViewModelStore;
import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.testing.VirtualTime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InboxViewModelTest {
  private final VirtualTime time = new VirtualTime();
  private final Looper mainExecutor = new Looper();
  private final ViewModelStore store = new ViewModelStore();
  private final List<CompletableFuture<Integer>> requests = new ArrayList<>();
  private final List<String> messages = new ArrayList<>();
  private final List<AsyncState<String, Integer>> rendered = new ArrayList<>();
  private final List<AsyncState<String, Integer>> toasts = new ArrayList<>();
  private InboxViewModel model;

  @BeforeEach
  void makeModel() {
    MailApi api =
        new MailApi() {
          @Override
          public CompletableFuture<Integer> countUnread(String folder) {
            CompletableFuture<Integer> reply = new CompletableFuture<>();
            requests.add(reply);
            return reply;
          }

          @Override
          public void log(String message) {
            messages.add(message);
          }
        };
    model = new InboxViewModel(api, time);
    store.put("inbox", model);
  }

  @Test
  void aReplyOnAnotherThreadIsRenderedByTheUiExecutorAlone() throws InterruptedException {
    open();
    Thread network = new Thread(() -> requests.get(0).complete(7));
    network.start();
    network.join();
    assertThat(rendered).extracting(AsyncState::isPending).containsExactly(true);

    mainExecutor.drain();
    assertThat(rendered).extracting(AsyncState::getData).containsExactly(null, 7);
  }

  @Test
  void clearingDuringARequestFiresOnAbortAndLeavesNothing() {
    open();

    store.clear();

    assertThat(messages).containsExactly("dropped inbox");
    assertThat(requests.get(0)).isCancelled();
    assertThat(model.unread.getSubscriberCount()).isZero();
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  void clearingBetweenPollsAndWithinTheGracePeriodLeavesNoTimer() {
    Screen screen = open();
    reply(7);
    screen.destroy();
    assertThat(time.pendingTimers()).isEqualTo(2);

    store.clear();

    assertThat(time.pendingTimers()).isZero();
    time.advanceBy(ofHours(1));
    assertThat(requests).hasSize(1);
  }

  @Test
  void aRotationMakesNoSecondRequest() {
    open().destroy();
    time.advanceBy(ofSeconds(4));
    open();
    time.advanceBy(ofSeconds(4));
    reply(7);

    assertThat(requests).hasSize(1);
    assertThat(messages).isEmpty();
    assertThat(rendered).last().extracting(AsyncState::getData).isEqualTo(7);
  }

  @Test
  void pollingPausesWhileTheScreenIsStopped() {
    Screen screen = open();
    reply(7);
    screen.stop();
    time.advanceBy(ofHours(1));
    assertThat(requests).hasSize(1);

    screen.show();
    assertThat(requests).hasSize(2);
    reply(8);
    time.advanceBy(ofSeconds(30));
    assertThat(requests).hasSize(3);
  }

  @Test
  void aHandledOutcomeIsNotRepeatedAfterARotation() {
    Screen screen = open();
    reply(7);
    screen.destroy();
    open();

    assertThat(toasts).extracting(AsyncState::getData).containsExactly(7);
  }

  @Test
  void anOutcomeBetweenTwoScreensReachesTheSecond() {
    open().destroy();
    IOException error = new IOException("down");
    requests.get(0).completeExceptionally(error);
    mainExecutor.drain();
    assertThat(toasts).isEmpty();

    open();
    assertThat(toasts).extracting(AsyncState::getError).containsExactly(error);
  }

  @Test
  void anOutcomePostedToAScreenThatIsThenDestroyedReachesTheNext() {
    Screen screen = open();
    requests.get(0).complete(7);
    screen.destroy();
    mainExecutor.drain();
    assertThat(toasts).isEmpty();

    open();
    assertThat(toasts).extracting(AsyncState::getData).containsExactly(7);
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored")
  void clearingDoesNotWaitForStorageAndLosesNoWrite(@TempDir Path directory) throws IOException {
    Looper disk = new Looper();
    FileStorage files = new FileStorage(directory);
    List<Throwable> errors = new ArrayList<>();
    Source<String, Integer> source =
        Source.<String, Integer>builder()
            .sync(run -> 7)
            .cache(
                CachePolicy.<String, Integer>builder()
                    .storage(files, JacksonCodec.of(Integer.class), disk)
                    .build())
            .onUncaught(errors::add)
            .build();
    ViewModel owner = new ViewModel() {};
    owner.addCloseable(source::closeAsync);
    store.put("stored", owner);
    disk.drain();
    source.run("inbox");

    store.clear();

    assertThat(source.isClosed()).isTrue();
    assertThat(files.readAll(errors::add)).isEmpty();
    disk.drain();
    assertThat(files.readAll(errors::add)).hasSize(1);
    assertThat(errors).as("close() would have reported that its wait timed out").isEmpty();
  }

  private Screen open() {
    Screen screen = new Screen();
    observe(screen.getLifecycle());
    screen.show();
    mainExecutor.drain();
    return screen;
  }

  private void observe(Lifecycle lifecycle) {
    lifecycle.addObserver(
        new DefaultLifecycleObserver() {
          private Subscription states;
          private Subscription outcomes;

          @Override
          public void onStart(LifecycleOwner owner) {
            states = model.unread.subscribe(mainExecutor, state -> render(state));
            outcomes = model.unread.handleOutcomes("toast", mainExecutor, state -> toast(state));
          }

          @Override
          public void onStop(LifecycleOwner owner) {
            states.close();
            outcomes.close();
          }
        });
  }

  private void render(AsyncState<String, Integer> state) {
    rendered.add(state);
  }

  private void toast(AsyncState<String, Integer> state) {
    toasts.add(state);
  }

  private void reply(int count) {
    requests.get(requests.size() - 1).complete(count);
    mainExecutor.drain();
  }

  /** Takes tasks from any thread, and runs them on the test's when told to. */
  private static final class Looper implements Executor {
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

    @Override
    public void execute(Runnable task) {
      tasks.add(task);
    }

    void drain() {
      while (!tasks.isEmpty()) {
        tasks.remove().run();
      }
    }
  }
}
