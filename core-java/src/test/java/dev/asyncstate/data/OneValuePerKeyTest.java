package dev.asyncstate.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.ForkOption;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** With a cache, all that show a key show the same value. */
class OneValuePerKeyTest extends DataFixture {
  private final Source<String, String> source = cached();
  private final Source<String, String> left = source.lane("left");

  /** Returns a subscribed screen that shows "a", as the left lane does. */
  private Source<String, String> besideLeft(Screen kind) {
    observe(left);
    show(left, "a");
    Source<String, String> right = kind.of(source, "a");
    observe(right);
    right.run("a");
    return right;
  }

  @ParameterizedTest
  @EnumSource
  void aRefreshReachesEveryScreenOfItsKey(Screen kind) {
    Source<String, String> right = besideLeft(kind);
    server.put("a", "A2");
    left.refresh();
    advance(100);
    assertState(right, "success(a) A2");

    server.put("a", "A3");
    right.refresh();
    advance(100);
    assertState(left, "success(a) A3");
  }

  @ParameterizedTest
  @EnumSource
  void aPutAndAPrefetchReachAScreenThatNobodyObserves(Screen kind) {
    Source<String, String> screen = kind.of(source, "a");
    show(screen, "a");

    source.cache().put("a", "put");
    assertState(screen, "success(a) put");

    source.invalidate("a");
    source.cache().prefetch("a");
    advance(100);
    assertState(screen, "success(a) A");
  }

  @ParameterizedTest
  @EnumSource
  void aLayerAndItsRemovalReachEveryScreenOfItsKey(Screen kind) {
    Source<String, String> right = besideLeft(kind);

    Edit refused = edit(left, "+x");
    Edit kept = edit(right, "+y");
    assertState(left, "success(a) A+x+y");
    assertState(right, "success(a) A+x+y");

    refused.refuse();
    kept.confirm("a");
    assertState(left, "success(a) A+y");
    assertState(right, "success(a) A+y");
  }

  @ParameterizedTest
  @EnumSource
  void aScreenThatComesLaterShowsTheOpenLayer(Screen kind) {
    show(left, "a");
    edit(left, "+x");

    Source<String, String> right = kind.of(source, "a");
    right.run("a");

    assertState(right, "success(a) A+x");
    assertThat(source.cache().get("a")).isEqualTo("A");
  }

  @ParameterizedTest
  @EnumSource
  void aBusyScreenShowsANewValueAndALayerUnderItsPending(Screen kind) {
    Source<String, String> right = besideLeft(kind);
    right.refresh();

    source.cache().put("a", "put");
    assertState(right, "pending(a) put");

    edit(left, "+x");
    assertState(right, "pending(a) put+x");
  }

  @ParameterizedTest
  @EnumSource
  void aCallThatBeganEarlierDoesNotReplaceANewerReply(Screen kind) {
    Source<String, String> right = besideLeft(kind);
    latency = 500;
    Run<String, String> overtaken = right.refresh();
    advance(10);
    server.put("a", "A2");
    latency = 100;
    left.refresh();

    advance(500);

    assertState(left, "success(a) A2");
    assertState(right, "success(a) A2");
    assertThat(source.cache().get("a")).isEqualTo("A2");
    assertOutcome(overtaken, "success(a) A");
  }

  @ParameterizedTest
  @EnumSource
  void aCallThatBeganEarlierDoesNotReplaceAPut(Screen kind) {
    Source<String, String> right = besideLeft(kind);
    right.refresh();

    source.cache().put("a", "put");
    advance(100);

    assertState(left, "success(a) put");
    assertState(right, "success(a) put");
  }

  @ParameterizedTest
  @EnumSource
  void aDeletedRowDoesNotReturnWithAnotherScreensOlderReply(Screen kind) {
    server.put("a", "[a, b]");
    Source<String, String> right = besideLeft(kind);
    right.refresh();

    new Edit(left, rows -> rows.replace(", b", "")).confirm("a");
    List<String> seen = watch(right);
    advance(100);

    assertThat(seen).containsExactly("success(a) [a]");
    assertState(left, "success(a) [a]");
    assertThat(source.cache().get("a")).isEqualTo("[a]");
  }

  @Test
  void aScreenOfAnotherKeyHearsNothing() {
    show(left, "a");
    show(source, "b");
    List<String> seen = watch(source);

    source.cache().put("a", "put");
    edit(left, "+x").confirm("a");

    assertThat(seen).isEmpty();
  }

  @Test
  void aForkWithItsOwnCacheSharesNothing() {
    show(source, "a");
    Source<String, String> fork = source.fork(ForkOption.KEEP_STATE);

    source.cache().put("a", "put");
    edit(source, "+x");

    assertState(fork, "success(a) A");
  }

  @Test
  void withNoCacheLanesShareNeitherValuesNorLayers() {
    Source<String, String> plain = remote().build();
    Source<String, String> lane = plain.lane("lane");
    observe(lane);
    show(lane, "a");
    server.put("a", "A2");

    show(plain, "a");
    edit(plain, "+x");

    assertState(plain, "success(a) A2+x");
    assertState(lane, "success(a) A");
  }
}
