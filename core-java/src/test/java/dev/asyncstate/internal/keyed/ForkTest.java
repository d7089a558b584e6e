package dev.asyncstate.internal.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.ForkOption;
import dev.asyncstate.fixtures.CacheFixture;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ForkTest extends CacheFixture {

  @Test
  void aForkStartsEmptyAndOutlivesItsOriginal() {
    var source = cached().build();
    runEach(source, "a");
    var fork = source.fork();
    assertState(fork, "initial");
    fork.run("a");
    source.clear();
    source.close();
    advance(100);
    assertState(fork, "success(a) a2");
  }

  @Test
  void aForkCanKeepTheSettledStateButNeverPending() {
    var source = cached().build();
    runEach(source, "a");
    source.run("b");
    var fork = source.fork(ForkOption.KEEP_STATE);
    advance(100);
    assertState(fork, "success(a) a1");
    fork.refresh();
    advance(100);
    assertState(fork, "success(a) a3");
    assertState(source, "success(b) b2");
  }

  @Test
  void aForkOfASourceWithNoArgumentsCanRefresh() {
    var source = builder().sync(context -> stamp("now")).build();
    source.run();
    var fork = source.fork(ForkOption.KEEP_STATE);
    advance(5);
    fork.refresh();
    assertState(fork, "success now@5");
  }

  @Test
  void aForkOfAValueSetBeforeAnyRunHasNothingToRefresh() {
    var source = cached().build();
    source.set("mine");
    source.run("a");
    assertOutcome(source.fork(ForkOption.KEEP_STATE).refresh(), "dropped mine");
  }

  @Test
  void aForkCanShareTheCache() {
    var source = cached().build();
    var fork = source.fork(ForkOption.SHARE_CACHE);
    runEach(fork, "a");
    fork.close();
    assertOutcome(source.run("a"), "success(a) a1");
  }

  @Test
  void invalidationReachesAKeptStateBeforeTheForksFirstRun() {
    for (var source : List.of(cached().build(), numbered(100).build())) {
      calls.clear();
      runEach(source, "a");
      var fork = source.fork(ForkOption.KEEP_STATE, ForkOption.SHARE_CACHE);
      watch(fork);
      fork.invalidate();
      advance(100);
      assertState(fork, "success(a) a2");
    }
  }

  @Test
  void aForkCopiesThePayload() {
    var source = cached().build();
    source.mergePayload(Map.of("user", "x"));
    var fork = source.fork();
    source.mergePayload(Map.of("user", "y"));
    assertThat(fork.getPayload()).containsEntry("user", "x");
  }
}
