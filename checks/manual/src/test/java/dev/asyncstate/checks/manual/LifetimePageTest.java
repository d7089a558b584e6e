package dev.asyncstate.checks.manual;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.KeyHold;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.Subscription;
import dev.asyncstate.Unobserved;
import dev.asyncstate.testing.VirtualTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LifetimePageTest {
  private final VirtualTime time = new VirtualTime();
  private final List<CompletableFuture<String>> requests = new ArrayList<>();
  private final SourceBuilder<String, String> builder =
      Source.<String, String>builder().async(ctx -> request()).scheduler(time);

  @Test
  void aShortAbsenceChangesNothingAndALongOneAborts() {
    Source<String, String> inbox =
        builder
            .defaultArgs("unread")
            .runOnSubscribe()
            .whenUnobserved(ofSeconds(5), Unobserved.ABORT, Unobserved.PAUSE_POLLING)
            .build();

    inbox.subscribe(state -> {}).close();
    time.advanceBy(ofSeconds(4));
    Subscription back = inbox.subscribe(state -> {});
    time.advanceBy(ofSeconds(60));
    assertThat(requests).hasSize(1);
    assertThat(requests.get(0)).isNotDone();
    assertThat(inbox.getState().getArgs()).isEqualTo("unread");

    back.close();
    time.advanceBy(ofSeconds(5));
    assertThat(requests.get(0)).isCancelled();
  }

  @Test
  void closingAHoldEndsTheWorkOfItsKeyAlone() {
    Source<String, String> inbox = builder.build();

    KeyHold first = inbox.hold("unread");
    KeyHold second = inbox.hold("starred"); // the new key first, so that no Aborted shows
    first.close();

    assertThat(requests.get(1)).isNotDone();
    second.close();
    assertThat(requests).hasSize(2).allMatch(CompletableFuture::isCancelled);
  }

  @Test
  void aRunWaitsForTheNetworkAndFocusReloads() {
    Signal focused = new Signal(true);
    Signal online = new Signal(false);
    Source<String, String> inbox =
        builder.reloadOn(focused).reloadOn(online).waitWhileOffline(online).build();
    inbox.subscribe(state -> {});

    inbox.run("unread");
    assertThat(inbox.getState().isPending()).isTrue();
    assertThat(requests).isEmpty();

    online.set(true);
    assertThat(requests).hasSize(1);
    requests.get(0).complete("mail");

    focused.set(false);
    focused.set(true);
    assertThat(requests).hasSize(2);
  }

  private CompletableFuture<String> request() {
    CompletableFuture<String> reply = new CompletableFuture<>();
    requests.add(reply);
    return reply;
  }
}
