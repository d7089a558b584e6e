package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What shows while a source turns to another key. */
class KeyChangeTest extends DataFixture {

  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void dataIsClearedWhicheverCallChangesTheKey(Ask ask, boolean cached) {
    Source<String, String> source = remote(cached).clearDataOnRun().build();
    show(source, "a");
    List<String> seen = watch(source);
    failing = true;

    ask.of(source, "b");
    advance(100);

    assertThat(seen).containsExactly("pending(b)", "failure(b)");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRefreshKeepsTheDataOfItsOwnKeyAndNotAnotherUsers(boolean cached) {
    Source<String, String> source = remote(cached).clearDataOnRun().build();
    show(source, "a");
    source.refresh();
    assertState(source, "pending(a) A");

    signIn(source, "bob");
    source.refresh();

    assertState(source, "pending(a)");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void dataIsClearedWhenAnInvalidationStartsAWaitingRun(boolean cached) {
    Source<String, String> source = remote(cached).clearDataOnRun().debounce(ofMillis(50)).build();
    observe(source);
    source.run("a");
    advance(150);
    assertState(source, "success(a) A");
    failing = true;

    source.run("b");
    source.invalidate();
    advance(1000);

    assertState(source, "failure(b)");
  }

  @ParameterizedTest
  @EnumSource
  void aStaleEntryShowsWhenItsKeyMeetsAFailingServerAfterARestart(Ask ask) {
    disk.holds("count", "3", 0, Duration.ZERO);
    Source<String, String> source = start(remote(), stored().staleWhileRevalidate());
    List<String> seen = watch(source);
    failing = true;

    ask.of(source, "count");
    advance(100);

    assertThat(seen).containsExactly("pending(count) 3", "failure(count) 3");
    assertThat(source.getState().isPreviousData()).isFalse();
  }

  @ParameterizedTest
  @EnumSource(names = {"REFRESH", "POLL"})
  void aPollOrRefreshThatBeginsBeforeTheRestoreCarriesTheEntryToo(Ask ask) {
    disk.holds("count", "3", 0, Duration.ZERO);
    Source<String, String> source = remote().cache(stored().staleWhileRevalidate().build()).build();
    failing = true;

    ask.of(source, "count");
    advance(100);

    assertState(source, "failure(count) 3");
  }

  @ParameterizedTest
  @EnumSource(names = {"REFRESH", "POLL"})
  void aPollOrRefreshOfAnotherKeyCarriesThatKeysFreshEntry(Ask ask) {
    Source<String, String> source = remote().cache(policy().staleWhileRevalidate().build()).build();
    show(source, "a");
    show(source, "b");

    ask.of(source, "a");

    assertState(source, "pending(a) A");
  }

  @ParameterizedTest
  @EnumSource
  void aRestoreThatLandsBehindAHiddenPendingDoesNotCancelIt(Ask ask) {
    disk.holds("a", "stored", 0, Duration.ZERO);
    latency = ofHours(1).toMillis();
    Executor late = task -> time.schedule(ofMillis(20), task);
    Source<String, String> source =
        remote()
            .skipPendingFor(ofMillis(200))
            .cache(policy().storage(disk.open(), Disk.TEXT, late).initialValueFrom("a").build())
            .build();

    ask.of(source, "a");
    advance(199);
    assertState(source, "initial stored");

    advance(1);
    assertState(source, "pending(a) stored");
  }

  @Test
  void aValueOrALayerThatArrivesBehindAHiddenPendingDoesNotCancelIt() {
    Source<String, String> source = remote(true).skipPendingFor(ofMillis(200)).build();
    show(source, "a");
    latency = 1000;
    source.refresh();
    advance(20);

    source.cache().put("a", "put");
    edit(source, "+x");
    advance(179);
    assertState(source, "success(a) put+x");

    advance(1);
    assertState(source, "pending(a) put+x");
  }
}
