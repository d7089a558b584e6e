package dev.asyncstate;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.fixtures.SourceFixture;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class BuilderTest extends SourceFixture {

  @Test
  void aSecondProducerIsRefusedNamingBoth() {
    assertThatThrownBy(() -> instant().stream(streams::add))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("sync", "stream");
    assertThatThrownBy(() -> slow().blocking(this::answer))
        .hasMessageContainingAll("async", "blocking");
  }

  @Test
  void aNullIsRefusedNamingTheOption() {
    assertRefused("sync", () -> builder().sync(null));
    assertRefused("async", () -> builder().async(null));
    assertRefused("stream", () -> builder().stream(null));
    assertRefused("blocking producer", () -> builder().blocking(null));
    assertRefused("blocking executor", () -> builder().blocking(null, this::answer));
    assertRefused("scheduler", () -> builder().scheduler(null));
    assertRefused("onUncaught", () -> builder().onUncaught(null));
    assertRefused("onBuild", () -> builder().onBuild(null));
    assertRefused("payload", () -> builder().payload(null));
    assertRefused("lazyInitialValue", () -> builder().lazyInitialValue(null));
    assertRefused("interval", () -> slow().build().poll("a", null));
    assertRefused("until", () -> slow().build().poller("a").until(null));
  }

  @Test
  void aPollerWithANegativeOrMissingIntervalIsRefusedBeforeItPolls() {
    assertThatThrownBy(() -> slow().build().poll("a", ofMillis(-1)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("interval", "negative");
    assertThatThrownBy(() -> slow().build().poller("a").start()).hasMessageContaining("every");
    assertThat(calls).isEmpty();
  }

  @Test
  void sourcesOfOneBuilderShareNoStateAndMissLaterEdits() {
    var builder = instant().defaultArgs("a");
    var first = builder.build();
    var twin = builder.build();
    var edited = builder.defaultArgs("b").build();
    assertOutcome(first.run(), "success(a) A");
    assertOutcome(edited.run(), "success(b) B");
    assertState(twin, "initial");
  }

  private static void assertRefused(String option, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(NullPointerException.class)
        .hasMessageContainingAll(option, "must not be null");
  }
}
