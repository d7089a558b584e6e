package dev.asyncstate.internal.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Signal;
import dev.asyncstate.fixtures.TimingFixture;
import org.junit.jupiter.api.Test;

class SignalTest extends TimingFixture {

  private final Signal focus = new Signal(true);
  private final Signal online = new Signal(true);

  @Test
  void anObservedSourceReloadsWhenEitherSignalTurnsOn() {
    var source = timed().reloadOn(focus).reloadOn(online).build();
    watch(source);
    source.run("a");
    advanceTo(200);
    focus.set(true);
    focus.set(false);
    advanceTo(400);
    focus.set(true);
    advanceTo(600);
    flick(online);
    assertThat(starts).containsExactly("a@0", "a@400", "a@600");
  }

  @Test
  void anUnusedBusyUnobservedOrClosedSourceDoesNotReload() {
    var source = timed().reloadOn(focus).build();
    var subscription = source.subscribe(state -> {});
    flick(focus);
    source.run("a");
    flick(focus);
    advanceTo(200);
    subscription.close();
    flick(focus);
    watch(source);
    source.close();
    flick(focus);
    assertThat(starts).containsExactly("a@0");
  }

  @Test
  void aRunWaitsInPendingWhileOfflineOutsideItsTimeout() {
    online.set(false);
    var source = timed().waitWhileOffline(online).timeout(ofMillis(150)).build();
    var seen = timeline(source);
    source.run("a");
    source.run("b");
    advanceTo(1000);
    online.set(true);
    advanceTo(2000);
    assertThat(starts).containsExactly("b@1000");
    assertThat(seen).containsExactly("pending(a)@0", "pending(b)@0", "success(b) B@1100");
  }

  @Test
  void aRetryWaitsWhileOfflineWithoutUsingUpAttempts() {
    timed().waitWhileOffline(online).retry(RetryPolicy.fixed(2, ofMillis(50))).build().run("bad");
    online.set(false);
    advanceTo(1000);
    online.set(true);
    advanceTo(2000);
    assertThat(starts).containsExactly("bad@0", "bad@1000", "bad@1150");
  }

  @Test
  void reconnectingLoadsAWaitingRunOnce() {
    online.set(false);
    var source = timed().waitWhileOffline(online).reloadOn(online).build();
    source.run("a");
    watch(source);
    online.set(true);
    advanceTo(1000);
    assertThat(starts).containsExactly("a@0");
  }

  private static void flick(Signal signal) {
    signal.set(false);
    signal.set(true);
  }
}
