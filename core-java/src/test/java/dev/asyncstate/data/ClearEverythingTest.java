package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Poller;
import dev.asyncstate.Registry;
import dev.asyncstate.Selectors;
import dev.asyncstate.Snapshot;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Nothing of a user outlives a clear. */
class ClearEverythingTest extends DataFixture {
  private static final SourceKey<String, String> OTHER = SourceKey.of("other");

  private final Registry registry = Registry.builder().build();

  @Test
  void aRegistryClearsAllItsSourcesAndSendsNoRequest() {
    Source<String, String> kept =
        registry.register(
            KEY,
            builder ->
                remote(builder)
                    .defaultArgs("a")
                    .runOnSubscribe()
                    .cache(stored().reloadOnExpiry().build()));
    Source<String, String> plain = register(registry, OTHER, false);
    List<Source<String, String>> screens =
        List.of(kept, kept.lane("lane"), kept.of("a"), plain, plain.of("a"));
    for (Source<String, String> screen : screens) {
      observe(screen);
      show(screen, "a");
    }
    Poller poller = plain.poll("a", ofSeconds(1));
    Edit edit = edit(kept, "+x");
    kept.refresh();
    calls.clear();

    registry.clear();
    edit.confirm("a");
    time.advanceBy(ofHours(2));

    screens.forEach(screen -> assertState(screen, "initial"));
    assertThat(calls).isEmpty();
    assertThat(poller.isClosed()).isTrue();
    assertThat(kept.cache().getSize()).isZero();
    assertThat(disk.entries).isEmpty();
    assertThat(registry.snapshot().getStates()).isEmpty();
  }

  @Test
  void aRegistryForgetsStatesThatWaitForTheirSource() {
    registry.hydrate(
        Snapshot.empty().with(KEY, AsyncState.success("a", "secret"), 1, Instant.EPOCH));

    registry.clear();

    assertState(register(registry, KEY, true), "initial");
  }

  @Test
  void aListenerOfTheFirstSourceCannotLoadOldDataFromTheSecond() {
    Source<String, String> first = register(registry, KEY, true);
    Source<String, String> second = register(registry, OTHER, true);
    show(first, "a");
    show(second, "a");
    List<String> found = new ArrayList<>();
    first.subscribe(Status.INITIAL, state -> found.add(String.valueOf(second.cache().get("a"))));

    registry.clear();

    assertThat(found).containsExactly("null");
  }

  @ParameterizedTest
  @MethodSource("everyScreenWithAndWithoutCache")
  void aSelectorThatThrowsOnNoDataGivesANewReaderNothingOld(Screen kind, boolean cached) {
    Source<String, String> screen = screen(kind, cached);
    show(screen, "a");
    LiveState<String> name = screen.select(state -> state.getData().strip());
    LiveState<String> greeting = name.select("Hi "::concat);
    assertThat(greeting.getState()).isEqualTo("Hi A");

    screen.clear();

    assertForgotten(name);
    assertForgotten(greeting);
  }

  @Test
  void aSelectorThatStaysObservedForgetsTooAndThenRecovers() {
    Source<String, String> source = register(registry, KEY, true);
    show(source, "a");
    LiveState<String> name = Selectors.derive(reader -> reader.read(source).getData().strip());
    observe(name);

    registry.clear();
    assertForgotten(name);

    show(source, "b");
    assertThat(name.getState()).isEqualTo("B");
    claimNullPointers();
  }

  private void assertForgotten(LiveState<String> selector) {
    List<String> heard = new ArrayList<>();
    selector.subscribe(heard::add).close();
    assertThat(heard).isEmpty();
    assertThatThrownBy(selector::getState).isInstanceOf(RuntimeException.class);
    claimNullPointers();
  }

  private void claimNullPointers() {
    uncaught.removeIf(
        error ->
            error instanceof NullPointerException
                || error.getCause() instanceof NullPointerException);
  }
}
