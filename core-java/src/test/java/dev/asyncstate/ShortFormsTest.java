package dev.asyncstate;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.fixtures.SourceFixture;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The calls that leave out arguments or type witnesses. */
class ShortFormsTest extends SourceFixture {
  @Test
  void everyWayToStartARunHasAFormWithoutArguments() {
    Source<String, String> source = instant().defaultArgs("a").build();

    assertOutcome(source.load(), "success(a) A");
    assertOutcome(source.runQuietly(), "success(a) A");
    source.reset();
    source.poller().every(ofSeconds(1)).start();
    assertState(source, "success(a) A");
  }

  @Test
  void aQuietRunWithoutArgumentsKeepsItsFailureFromTheRegistry() {
    Registry registry = Registry.builder().onFailure((key, error) -> log.add("told")).build();
    Source<String, String> source =
        registry.register(
            SourceKey.<String, String>of("a"), own -> own.sync(this::answer).defaultArgs("bad"));

    assertOutcome(source.runQuietly(), "failure(bad)");
    assertThat(log).isEmpty();
    source.run();
    assertThat(log).containsExactly("told");
  }

  @Test
  void aPolicyWithoutTypesFitsAnySource() {
    Source<String, String> source =
        slow().cache(CachePolicy.builder().freshFor(ofSeconds(1)).build()).build();
    source.run("a");
    advance(100);

    assertOutcome(source.run("a"), "success(a) A");
    assertThat(calls).hasSize(1);
  }

  @Test
  void aRetryConditionMayIgnoreTheAttempt() {
    RetryPolicy twice = RetryPolicy.fixed(2, Duration.ZERO);
    slow().retry(twice.retryIf(IOException.class::isInstance)).build().run("bad");
    advance(1000);
    assertThat(calls).hasSize(1);

    slow().retry(twice.retryIf(error -> error == boom)).build().run("bad");
    advance(1000);
    assertThat(calls).hasSize(4);
  }

  @Test
  void aRegistrysSlowCallbackNeedNotFitASourcesTimeout() {
    Registry registry =
        Registry.builder()
            .defaults(all -> all.scheduler(time).onSlow(ofSeconds(5), run -> log.add("slow")))
            .build();
    Source<String, String> source =
        registry.register(
            SourceKey.<String, String>of("a"),
            own -> own.stream(streams::add).timeout(ofSeconds(2)));
    source.run("a");
    advance(10_000);

    assertState(source, "failure(a)");
    assertThat(log).isEmpty();
  }
}
