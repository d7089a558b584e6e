package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A write belongs to the key of the data that it was given. */
class WriteKeyTest extends DataFixture {

  /** The writes that take effect with no commit. */
  enum Direct {
    UPDATE,
    VIEW;

    void add(Source<String, String> source, String mark) {
      if (this == UPDATE) {
        source.update(adding(mark));
      } else {
        source.<String>view(whole -> whole, (whole, part) -> part).update(adding(mark));
      }
    }
  }

  static Stream<Arguments> everyDirectWriteWithAndWithoutCache() {
    return Stream.of(Direct.values())
        .flatMap(write -> Stream.of(Arguments.of(write, true), Arguments.of(write, false)));
  }

  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void oneUsersWriteStaysOutOfTheNextUsersList(Ask ask, boolean cached) {
    Source<String, String> source = remote(cached).payload(Map.of("user", "ann")).build();
    show(source, "a");
    Edit add = edit(source, "+x");
    signIn(source, "bob");

    ask.of(source, "a");
    advance(100);
    assertState(source, "success(a) bob/A");
    add.confirm("ann/a");

    assertState(source, "success(a) bob/A");
    if (cached) {
      assertThat(source.cache().get("a")).isEqualTo("bob/A");
      signIn(source, "ann");
      assertThat(source.cache().get("a")).isEqualTo("ann/A+x");
    }
  }

  @Test
  void aWriteAfterThePayloadChangedBelongsToTheUserWhoseDataShows() {
    Source<String, String> source = remote(true).payload(Map.of("user", "ann")).build();
    show(source, "a");
    signIn(source, "bob");

    edit(source, "+x").confirm("ann/a");
    show(source, "a");

    assertState(source, "success(a) bob/A");
    signIn(source, "ann");
    assertThat(source.cache().get("a")).isEqualTo("ann/A+x");
  }

  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void anEditOfRowsThatShowUnderAnotherKeysPendingStaysWithThem(Ask ask, boolean cached) {
    Source<String, String> source = remote(cached).build();
    show(source, "a");
    ask.of(source, "b");

    Edit edit = edit(source, "+x");
    assertState(source, "pending(b) A+x");
    edit.confirm("a");
    advance(100);

    assertState(source, "success(b) B");
    if (cached) {
      assertThat(source.cache().get("a")).isEqualTo("A+x");
      assertThat(source.cache().get("b")).isEqualTo("B");
    }
  }

  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void anEditOfRowsThatShowUnderAnotherKeysFailureStaysWithThem(Ask ask, boolean cached) {
    Source<String, String> source = remote(cached).build();
    show(source, "a");
    failing = true;
    ask.of(source, "b");
    advance(100);
    failing = false;

    Edit edit = edit(source, "+x");
    assertState(source, "failure(b) A+x");
    show(source, "b");
    edit.confirm("a");

    assertState(source, "success(b) B");
    if (cached) {
      assertThat(source.cache().get("a")).isEqualTo("A+x");
      assertThat(source.cache().get("b")).isEqualTo("B");
    }
  }

  @ParameterizedTest
  @MethodSource("everyDirectWriteWithAndWithoutCache")
  void aDirectWriteUnderAnotherKeysPendingIsASuccessOfItsOwnKey(Direct write, boolean cached) {
    Source<String, String> source = remote(cached).build();
    show(source, "a");
    source.run("b");
    List<String> seen = watch(source);

    write.add(source, "+x");
    advance(100);

    assertThat(seen).containsExactly("success(a) A+x");
  }

  @ParameterizedTest
  @MethodSource("everyDirectWriteWithAndWithoutCache")
  void aDirectWriteUnderAnotherKeysFailureIsASuccessOfItsOwnKey(Direct write, boolean cached) {
    Source<String, String> source = remote(cached).build();
    show(source, "a");
    failing = true;
    show(source, "b");

    write.add(source, "+x");

    assertState(source, "success(a) A+x");
  }

  @ParameterizedTest
  @EnumSource
  void aDirectWriteStaysOutOfTheCacheAndOtherLanes(Direct write) {
    Source<String, String> source = cached();
    Source<String, String> other = source.lane("other");
    observe(other);
    show(source, "a");
    show(other, "a");

    write.add(source, "+x");

    assertState(source, "success(a) A+x");
    assertState(other, "success(a) A");
    assertThat(source.cache().get("a")).isEqualTo("A");
  }

  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void anOpenWriteInInitialBelongsToTheFirstKeyThatLoads(Ask ask, boolean cached) {
    Source<String, String> source = remote(cached).build();
    Edit edit = edit(source, "+x");

    ask.of(source, "a");
    advance(100);
    assertState(source, "success(a) A+x");
    ask.of(source, "b");
    advance(100);
    assertState(source, "success(b) B");

    edit.confirm("a");
    assertState(source, "success(b) B");
    if (cached) {
      assertThat(source.cache().get("a")).isEqualTo("A+x");
      assertThat(source.cache().get("b")).isEqualTo("B");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWriteInInitialBelongsToAFirstKeyThatIsLoadedAfterAHit(boolean hit) {
    Source<String, String> source = cached();
    if (hit) {
      source.cache().put("a", "A");
    }
    source.cache().put("b", "B");
    edit(source, "+x");

    show(source, "a");
    assertState(source, "success(a) A+x");
    source.run("b");
    assertState(source, "success(b) B");
  }

  @ParameterizedTest
  @MethodSource("everyAskWithAndWithoutCache")
  void withNoDataAWriteBelongsToTheKeyBeingLoadedBehindAHiddenPending(Ask ask, boolean cached) {
    Source<String, String> source = remote(cached).skipPendingFor(ofSeconds(1)).build();
    ask.of(source, "a");
    Edit edit = edit(source, "+x");

    show(source, "b");
    assertState(source, "success(b) B");

    show(source, "a");
    assertState(source, "success(a) A+x");
    edit.refuse();
    assertState(source, "success(a) A");
  }

  @Test
  void aWriteToARestoredInitialValueBelongsToThatEntry() {
    disk.holds("k", "v1", 0, ofHours(1));
    Source<String, String> source =
        start(remote(), stored().key(String::strip).initialValueFrom("k"));
    assertState(source, "initial v1");

    edit(source, "+x").confirm("k");
    source.run("k");

    assertState(source, "success(k) v1+x");
    advance(0);
    assertThat(disk.values()).containsExactly("v1+x");
    assertThat(calls).isEmpty();
  }

  @Test
  void aWriteToARestoredInitialValueStaysOutOfTheFirstKeyThatLoads() {
    disk.holds("k", "v1", 0, ofHours(1));
    Source<String, String> source = start(remote(), stored().initialValueFrom("k"));
    Edit edit = edit(source, "+x");

    show(source, "b");
    edit.confirm("k");

    assertState(source, "success(b) B");
    assertThat(source.cache().get("k")).isEqualTo("v1+x");
  }
}
