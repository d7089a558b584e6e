package dev.asyncstate.internal.keyed;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Signal;
import dev.asyncstate.fixtures.CacheFixture;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;

class CacheAgeTest extends CacheFixture {

  private final Signal focus = new Signal(true);

  @Test
  void settingTheWallClockBackNeitherProlongsNorRevivesAnEntry() {
    var source = cached(policy().freshFor(ofSeconds(60))).build();
    runEach(source, "a");
    time.shiftWallClock(ofDays(-1));
    advance(59_000);
    assertThat(source.cache().isFresh("a")).isTrue();
    advance(2000);
    assertThat(source.cache().isFresh("a")).isFalse();
    time.shiftWallClock(ofDays(-1));
    assertThat(source.cache().isFresh("a")).isFalse();
  }

  @Test
  void deviceSleepAgesAnEntryAndCostsOneLoad() {
    var source = cached(policy().freshFor(ofSeconds(60)).reloadOnExpiry()).reloadOn(focus).build();
    watch(source);
    source.poll("a", ofSeconds(30));
    advance(100);
    time.shiftWallClock(ofHours(8));
    advance(1000);
    assertThat(source.cache().isFresh("a")).isFalse();
    refocus();
    advanceTo(30_000);
    assertThat(starts).containsExactly("a@0", "a@1100");
  }

  @Test
  void theWallClockMovesNoExpiryTimer() {
    var source = cached(policy().reloadOnExpiry()).build();
    watch(source);
    runEach(source, "a");
    time.shiftWallClock(ofDays(-1));
    advanceTo(1500);
    assertThat(starts).containsExactly("a@0", "a@1100");
  }

  @Test
  void foreverNeverEndsAndNeedsNoTimer() {
    var forever = ChronoUnit.FOREVER.getDuration();
    var source =
        cached(policy().freshFor(forever).reloadOnExpiry()).keepIdleLanes(1, forever).build();
    watch(source);
    runEach(source, "a");
    source.lane("x");
    time.advanceBy(ofDays(36_500));
    time.shiftWallClock(ofDays(365_000));
    assertThat(source.cache().isFresh("a")).isTrue();
    assertThat(source.getLanes()).containsOnlyKeys("x");
    assertThat(time.pendingTimers()).isZero();
  }

  @Test
  void focusReloadsOnlyWhatIsStaleAndObserved() {
    var source = cached().reloadOn(focus).build();
    runEach(source.lane("unseen"), "b");
    watch(source);
    runEach(source, "a");
    refocus();
    advanceTo(2000);
    refocus();
    assertThat(starts).containsExactly("b@0", "a@100", "a@2000");
  }

  @Test
  void lanesWithOneStaleKeyShareTheirReloadOnFocus() {
    var source = cached().reloadOn(focus).build();
    watch(source);
    watch(source.lane("x"));
    runEach(source, "a");
    source.lane("x").run("a");
    advanceTo(2000);
    refocus();
    advance(100);
    assertState(source, "success(a) a2");
    assertState(source.lane("x"), "success(a) a2");
  }

  @Test
  void focusReplacesAnExpiredValueWithAnEntryThatAnotherLaneRenewed() {
    var source = cached().reloadOn(focus).build();
    watch(source);
    runEach(source, "a");
    advanceTo(2000);
    runEach(source.lane("x"), "a");
    refocus();
    assertState(source, "success(a) a2");
  }

  private void refocus() {
    focus.set(false);
    focus.set(true);
  }
}
