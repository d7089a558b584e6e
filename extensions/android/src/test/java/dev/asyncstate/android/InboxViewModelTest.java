package dev.asyncstate.android;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import androidx.lifecycle.LifecycleOwner;
import androidx.lifecycle.ViewModelStore;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Mutation;
import dev.asyncstate.testing.VirtualTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

@RunWith(RobolectricTestRunner.class)
public class InboxViewModelTest {
  private final VirtualTime time = new VirtualTime();
  private final ViewModelStore store = new ViewModelStore();
  private final List<CompletableFuture<Integer>> requests = new ArrayList<>();
  private final List<String> messages = new ArrayList<>();
  private final List<AsyncState<String, Integer>> rendered = new ArrayList<>();
  private final List<AsyncState<String, Integer>> toasts = new ArrayList<>();
  private InboxViewModel model;

  @Before
  public void makeModel() {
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
  public void aReplyOnAnotherThreadIsRenderedOnTheMainThreadAlone() throws InterruptedException {
    open();
    Thread network = new Thread(() -> requests.get(0).complete(7));
    network.start();
    network.join();
    assertThat(rendered).extracting(AsyncState::isPending).containsExactly(true);

    Screen.idle();
    assertThat(rendered).extracting(AsyncState::getData).containsExactly(null, 7);
  }

  @Test
  public void clearingDuringARequestFiresOnAbortAndLeavesNothing() {
    open();

    store.clear();

    assertThat(messages).containsExactly("dropped inbox");
    assertThat(requests.get(0)).isCancelled();
    assertThat(model.unread.getSubscriberCount()).isZero();
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  public void clearingBetweenPollsAndWithinTheGracePeriodLeavesNoTimer() {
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
  public void aRotationMakesNoSecondRequest() {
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
  public void pollingPausesWhileTheScreenIsStopped() {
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
  public void aHandledOutcomeIsNotRepeatedAfterARotation() {
    Screen screen = open();
    reply(7);
    screen.destroy();
    open();

    assertThat(toasts).extracting(AsyncState::getData).containsExactly(7);
  }

  @Test
  public void anOutcomeBetweenTwoScreensReachesTheSecond() {
    open().destroy();
    IOException error = new IOException("down");
    requests.get(0).completeExceptionally(error);
    Screen.idle();
    assertThat(toasts).isEmpty();

    open();
    assertThat(toasts).extracting(AsyncState::getError).containsExactly(error);
  }

  @Test
  public void anOutcomePostedToAScreenThatIsThenDestroyedReachesTheNext() {
    Screen screen = open();
    requests.get(0).complete(7);
    screen.destroy();
    Screen.idle();
    assertThat(toasts).isEmpty();

    open();
    assertThat(toasts).extracting(AsyncState::getData).containsExactly(7);
  }

  @Test
  public void aMutationsOutcomesWaitForAStartedScreenAndAreNotRepeated() {
    Mutation<String, String> save =
        Mutation.from((String text) -> CompletableFuture.completedFuture(text)).build();
    List<String> saved = new ArrayList<>();
    for (String text : new String[] {"before the first", "between two"}) {
      save.send(text);
      Screen screen = new Screen();
      Lifecycles.handleOutcomes(screen, save, "toast", outcome -> saved.add(outcome.getData()));
      Screen.idle();
      assertThat(saved).doesNotContain(text);
      screen.show();
      Screen.idle();
      screen.destroy();
    }

    assertThat(saved).containsExactly("before the first", "between two");
  }

  private Screen open() {
    Screen screen = new Screen();
    observe(screen);
    screen.show();
    Screen.idle();
    return screen;
  }

  private void observe(LifecycleOwner owner) {
    Lifecycles.asLiveData(model.unread).observe(owner, state -> render(state));
    Lifecycles.handleOutcomes(owner, model.unread, "toast", state -> toast(state));
  }

  private void render(AsyncState<String, Integer> state) {
    rendered.add(state);
  }

  private void toast(AsyncState<String, Integer> state) {
    toasts.add(state);
  }

  private void reply(int count) {
    requests.get(requests.size() - 1).complete(count);
    Screen.idle();
  }
}
