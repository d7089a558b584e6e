package dev.asyncstate.internal.selectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Registry;
import dev.asyncstate.Selectors;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.Status;
import dev.asyncstate.Subscription;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SelectorTest extends SourceFixture {
  private final Source<String, String> first = slow().initialValue("a").build();
  private final Source<String, String> second = slow().initialValue("x").build();

  private static <S> List<S> values(LiveState<S> selector) {
    List<S> seen = new ArrayList<>();
    selector.subscribe(seen::add);
    return seen;
  }

  @Test
  void subscribersHearOnlyOfAChangedResult() {
    List<Integer> lengths = values(first.select(state -> state.getData().length()));
    List.of("b", "cc", "dd", "e").forEach(first::set);
    assertThat(lengths).containsExactly(1, 2, 1);
  }

  @Test
  void equalityCanBeReplaced() {
    LiveState<String> word = first.select(AsyncState::getData, String::equalsIgnoreCase);
    List<String> words = values(word);
    first.set("A");
    assertThat(word.getState()).isEqualTo("a");
    first.set("b");
    assertThat(words).containsExactly("a", "b");
  }

  @Test
  void upstreamIsSubscribedOnlyWhileObservedAndReadsAreAlwaysCurrent() {
    LiveState<String> loud = first.select(AsyncState::getData).select(data -> data + "!");
    first.set("b");
    assertThat(loud.getState()).isEqualTo("b!");
    assertThat(first.getSubscriberCount()).isZero();
    Subscription one = loud.subscribe(log::add);
    Subscription two = loud.subscribe(log::add);
    assertThat(first.getSubscriberCount()).isOne();
    one.close();
    first.set("c");
    two.close();
    assertThat(first.getSubscriberCount()).isZero();
    first.set("d");
    loud.subscribe(log::add);
    assertThat(log).containsExactly("b!", "b!", "c!", "d!");
  }

  @Test
  void aResultIsComputedOncePerChange() {
    LiveState<Boolean> counted = first.select(state -> log.add(state.getData()));
    counted.getState();
    counted.subscribe(unused -> counted.getState());
    first.set("b");
    counted.getState();
    assertThat(log).containsExactly("a", "b");
  }

  @Test
  void whatIsFollowedChangesWithWhatIsRead() {
    Signal useFirst = new Signal(true);
    List<String> seen =
        values(
            Selectors.derive(
                reader -> reader.read(reader.read(useFirst) ? first : second).getData()));
    second.set("y");
    useFirst.set(false);
    first.set("b");
    second.set("z");
    assertThat(seen).containsExactly("a", "y", "z");
    assertThat(first.getSubscriberCount()).isZero();
  }

  @Test
  void aSelectorFollowsTheChangingSetOfARegistry() {
    Registry registry = Registry.builder().build();
    List<Long> failures =
        values(
            Selectors.derive(
                reader ->
                    reader.read(registry.sources()).values().stream()
                        .filter(source -> reader.read(source).isFailure())
                        .count()));
    Source<Void, String> one = registry.register(SourceKey.<Void, String>of("one"), b -> {});
    Source<Void, String> two = registry.register(SourceKey.<Void, String>of("two"), b -> {});
    one.fail(boom);
    two.fail(boom);
    one.close();
    two.set("well");
    assertThat(failures).containsExactly(0L, 1L, 2L, 1L, 0L);
  }

  @Test
  void aSelectorThatThrowsIsReportedAndItsLastResultStands() {
    LiveState<String> picky =
        first.select(
            state -> {
              if (state.getData().equals("bad")) {
                throw boom;
              }
              return state.getData();
            });
    List<String> seen = values(picky);
    first.set("bad");
    assertThat(picky.getState()).isEqualTo("a");
    first.set("b");
    assertThat(seen).containsExactly("a", "b");
    claimUncaught(boom);
  }

  @Test
  void withNoResultYetAReadThrowsAndASubscriberWaits() {
    LiveState<String> value = first.select(AsyncState::getOrThrow);
    first.fail(boom);
    assertThatThrownBy(value::getState).isSameAs(boom);
    List<String> seen = values(value);
    first.set("b");
    assertThat(seen).containsExactly("b");
    claimUncaught(boom);
  }

  @Test
  void aWriteFromAListenerIsDeliveredAfterTheCurrentResult() {
    LiveState<String> data = first.select(AsyncState::getData);
    data.subscribe(
        value -> {
          if (value.equals("b")) {
            first.set("c");
            log.add(data.getState());
          }
        });
    List<String> seen = values(data);
    first.set("b");
    assertThat(seen).containsExactly("a", "b", "c");
    assertThat(log).containsExactly("c");
  }

  @Test
  void aSelectorStartsASourceThatRunsOnSubscribe() {
    Source<String, String> lazy = slow().defaultArgs("a").runOnSubscribe().build();
    List<Status> seen = values(lazy.select(AsyncState::getStatus));
    advance(100);
    assertThat(seen).containsExactly(Status.INITIAL, Status.PENDING, Status.SUCCESS);
  }

  @Test
  void allFailsWithAnyAndSucceedsWithEvery() {
    Source<String, String> one = slow().build();
    Source<String, String> two = slow().build();
    Selectors.all(List.of(one, two)).subscribe(state -> log.add(describe(state)));
    one.run("a");
    advance(50);
    two.run("bad");
    advance(100);
    one.refresh();
    two.run("b");
    two.abort();
    advance(100);
    two.set("B");
    assertThat(log)
        .containsExactly("initial", "pending", "failure", "pending", "requested", "success [A, B]");
  }

  @Test
  void allOfNothingHasSucceededAndNullIsAValue() {
    assertThat(describe(Selectors.all(List.of()).getState())).isEqualTo("success []");
    first.set((String) null);
    assertThat(describe(Selectors.all(List.of(first)).getState())).isEqualTo("success [null]");
  }

  @Test
  void twoTypesAreCombinedOnceBothHaveData() {
    Source<Void, Integer> count = Source.<Void, Integer>builder().build();
    Selectors.all(first, count, String::repeat).subscribe(state -> log.add(describe(state)));
    first.set("b");
    count.set(2);
    first.run("c");
    assertThat(log).containsExactly("initial", "success bb", "pending bb");
  }
}
