package dev.asyncstate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.fixtures.TimingFixture;
import dev.asyncstate.interceptors.TokenRefresh;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A call takes as many milliseconds as its arguments say, and a renewal takes 50. */
class TokenRefreshTest extends TimingFixture {
  private int token;
  private int accepted = 1;

  private Source<String, String> guarded(Predicate<Throwable> isExpiry, Callable<String> renew) {
    TokenRefresh refresh =
        new TokenRefresh(
            isExpiry,
            () -> {
              log.add(stamp("renew"));
              return after(50, renew);
            });
    return builder()
        .async(
            context -> {
              starts.add(stamp(context.getArgs()));
              boolean valid = token == accepted;
              return after(
                  Long.parseLong(context.getArgs()),
                  () -> {
                    if (!valid) {
                      throw new SecurityException("expired " + context.getArgs());
                    }
                    return "ok";
                  });
            })
        .intercept(refresh.interceptor())
        .build();
  }

  private Source<String, String> guarded() {
    return guarded(SecurityException.class::isInstance, () -> "" + ++token);
  }

  private static List<Run<String, String>> runAll(Source<String, String> source, String... args) {
    return Stream.of(args).map(each -> source.lane(each).run(each)).toList();
  }

  @Test
  void expiriesBeforeDuringAndAfterARenewalShareIt() {
    List<Run<String, String>> runs = runAll(guarded(), "10", "30", "500");
    advance(1000);
    assertThat(log).containsExactly("renew@10");
    assertThat(starts)
        .containsExactlyInAnyOrder("10@0", "30@0", "500@0", "10@60", "30@60", "500@500");
    assertThat(runs).allMatch(run -> run.getOutcome().isSuccess());
  }

  @Test
  void aLaterExpiryRenewsAgain() {
    Source<String, String> source = guarded();
    source.run("10");
    advance(100);
    accepted = 2;
    source.run("10");
    advance(100);
    assertThat(log).containsExactly("renew@10", "renew@110");
    assertState(source, "success(10) ok");
  }

  @Test
  void aCallIsRepeatedOnlyOnce() {
    accepted = -1;
    Run<String, String> run = guarded().run("10");
    advance(1000);
    assertThat(starts).containsExactly("10@0", "10@60");
    assertThat(run.getOutcome().getError()).hasMessage("expired 10");
  }

  @Test
  void whenTheRenewalFailsEachKeepsItsOwnError() {
    Callable<String> failing =
        () -> {
          throw boom;
        };
    List<Run<String, String>> runs = runAll(guarded(error -> true, failing), "10", "20");
    advance(1000);
    assertThat(log).hasSize(1);
    assertThat(runs)
        .extracting(run -> run.getOutcome().getError().getMessage())
        .containsExactly("expired 10", "expired 20");
  }

  @Test
  void abortingTheRunThatAskedForTheRenewalDoesNotStopIt() {
    List<Run<String, String>> runs = runAll(guarded(), "10", "20");
    advance(30);
    runs.get(0).abort();
    advance(1000);
    assertThat(starts).containsExactly("10@0", "20@0", "20@60");
    assertOutcome(runs.get(1), "success(20) ok");
  }

  @Test
  void anAbortOrAnotherErrorRenewsNothing() {
    guarded(error -> true, () -> "").run("10").abort();
    Run<String, String> run = guarded(error -> false, () -> "").run("10");
    advance(1000);
    assertThat(log).isEmpty();
    assertThat(run.getOutcome().getError()).hasMessage("expired 10");
  }

  @Test
  void aTestThatThrowsIsReportedAndTheProducersErrorStands() {
    Predicate<Throwable> broken =
        error -> {
          throw boom;
        };
    Run<String, String> run = guarded(broken, () -> "").run("10");
    advance(10);
    assertThat(run.getOutcome().getError()).hasMessage("expired 10");
    claimUncaught(boom);
  }
}
