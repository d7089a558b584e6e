package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Run;
import dev.asyncstate.Source;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A value from a stream that had not completed shows at once, and the stream is still opened. */
class CachedStreamTest extends DataFixture {

  @ParameterizedTest
  @EnumSource(names = {"RUN", "LOAD"})
  void returningToAKeyShowsItsValueAndThenLiveOnes(Ask ask) {
    Source<String, String> source = streaming().cache(policy().build()).build();
    source.run("a");
    streams.get(0).emit("a1");
    source.run("b");
    streams.get(1).emit("b1");
    List<String> seen = watch(source);

    ask.of(source, "a");
    streams.get(2).emit("a2");

    assertThat(seen).containsExactly("success(a) a1", "success(a) a2");
    assertThat(source.cache().get("a")).isEqualTo("a2");
  }

  @ParameterizedTest
  @EnumSource
  void theCachedValueIsTheRunsOutcome(Screen kind) {
    Source<String, String> source = streaming().cache(policy().build()).build();
    Source<String, String> earlier = source.lane("earlier");
    earlier.run("a");
    streams.get(0).emit("a1");
    earlier.abort();
    Source<String, String> screen = kind.of(source, "a");

    Run<String, String> run = screen.run("a");
    assertOutcome(run, "success(a) a1");

    streams.get(1).emit("a2");
    assertState(screen, "success(a) a2");
    assertOutcome(run, "success(a) a1");
  }

  @Test
  void aStreamThatCompletedIsAnOrdinaryHitAfterARestartToo() {
    Source<String, String> source = start(streaming(), stored());
    source.run("a");
    streams.get(0).emit("a1");
    streams.get(0).complete();

    assertOutcome(source.lane("other").run("a"), "success(a) a1");
    stop(source);
    assertOutcome(start(streaming(), stored()).run("a"), "success(a) a1");
    assertThat(streams).hasSize(1);
  }

  @Test
  void anUnfinishedStreamIsOpenedAgainAfterARestart() {
    Source<String, String> source = start(streaming(), stored());
    source.run("a");
    streams.get(0).emit("a1");
    stop(source);
    assertThat(disk.entry("a").getFreshForMillis()).isNegative();

    Source<String, String> next = start(streaming(), stored());
    assertOutcome(next.run("a"), "success(a) a1");
    streams.get(1).emit("a2");

    assertState(next, "success(a) a2");
  }

  @Test
  void anEntryThatDoesNotSayWhereItCameFromAnswersAlone() {
    disk.holds("a", "a1", 0, ofHours(1));

    assertOutcome(start(streaming(), stored()).run("a"), "success(a) a1");

    assertThat(streams).isEmpty();
  }
}
