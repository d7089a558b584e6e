package dev.asyncstate.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Run;
import dev.asyncstate.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A producer can load a child that other parents share. */
class SharedChildTest extends DataFixture {

  private Source<String, String> parentOf(Source<String, String> child) {
    return Source.<String, String>builder()
        .scheduler(time)
        .onUncaught(uncaught::add)
        .async(
            context ->
                context
                    .loadChild(child, context.getArgs())
                    .toValueFuture()
                    .thenApply("with "::concat))
        .build();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void twoParentsShareOneCallWhichOutlivesEither(boolean cached) {
    Source<String, String> child = remote(cached).build();
    Run<String, String> leaving = parentOf(child).run("a");
    Run<String, String> staying = parentOf(child).run("a");

    leaving.abort();
    advance(100);

    assertOutcome(staying, "success(a) with A");
    assertThat(calls).containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void parentsWithDifferentArgumentsDoNotSupersedeEachOther(boolean cached) {
    Source<String, String> child = remote(cached).build();
    Run<String, String> first = parentOf(child).run("a");
    Run<String, String> second = parentOf(child).run("b");

    advance(100);

    assertOutcome(first, "success(a) with A");
    assertOutcome(second, "success(b) with B");
  }

  @Test
  void theCallIsAbortedWithItsLastParent() {
    Source<String, String> child = streaming().build();
    Run<String, String> first = parentOf(child).run("a");
    Run<String, String> second = parentOf(child).run("a");

    first.abort();
    assertThat(streams.get(0).isAborted()).isFalse();
    second.abort();
    assertThat(streams.get(0).isAborted()).isTrue();
  }

  @Test
  void aFreshChildAnswersWithNoCall() {
    Source<String, String> child = cached();
    child.cache().put("a", "put");

    assertOutcome(parentOf(child).run("a"), "success(a) with put");
    assertThat(calls).isEmpty();
  }
}
