package dev.asyncstate.internal.timing;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Poller;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.fixtures.SourceFixture;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PollingTest extends SourceFixture {
  private static final Duration SECOND = ofSeconds(1);
  private final List<Long> starts = new ArrayList<>();

  /** Each call takes 100 ms and gives its number, but the third fails. */
  private final Source<String, String> source =
      builder()
          .async(
              context -> {
                starts.add(time.elapsed().toMillis());
                int call = starts.size();
                return after(
                    100,
                    () -> {
                      if (call == 3) {
                        throw boom;
                      }
                      return "" + call;
                    });
              })
          .build();

  @Test
  void pollsAtOnceAndThenAnIntervalAfterEachOutcome() {
    Poller poller = source.poll("a", ofMillis(10));
    advance(250);
    assertThat(starts).containsExactly(0L, 110L, 220L);
    assertThat(poller.getRunCount()).isEqualTo(3);
  }

  @Test
  void survivesAFailureWithOneTimer() {
    source.poll("a", SECOND);
    advance(2300);
    assertState(source, "failure(a) 2");
    assertThat(time.pendingTimers()).isOne();
    advance(1100);
    assertState(source, "success(a) 4");
    assertThat(source.getState().getError()).isNull();
    assertThat(time.pendingTimers()).isOne();
  }

  @Test
  void stopsFromACallbackAndStartsAgainWithOneCadence() {
    Poller poller = source.poll("a", SECOND);
    source.subscribe(
        Status.SUCCESS,
        state -> {
          if (state.getData().equals("2")) {
            poller.close();
          }
        });
    advance(10_000);
    assertThat(time.pendingTimers()).isZero();
    source.poll("a", SECOND);
    advance(2500);
    assertThat(starts).containsExactly(0L, 1100L, 10_000L, 11_100L, 12_200L);
  }

  @Test
  void pauseLetsThePollFinishAndResumePollsAtOnce() {
    Poller poller = source.poll("a", SECOND);
    poller.pause();
    advance(5000);
    assertState(source, "success(a) 1");
    assertThat(poller.isPaused()).isTrue();
    assertThat(time.pendingTimers()).isZero();
    poller.resume();
    advance(500);
    poller.resume();
    advance(700);
    assertThat(starts).containsExactly(0L, 5000L, 6100L);
  }

  @Test
  void nothingStartsASecondPollWhileOneIsUnderWay() {
    Poller poller = source.poll("a", SECOND);
    poller.pollNow();
    poller.pause();
    poller.resume();
    poller.reset();
    advance(1150);
    assertThat(starts).containsExactly(0L, 1100L);
  }

  @Test
  void pollNowRestartsTheIntervalAndKeepsAPause() {
    Poller poller = source.poll("a", SECOND);
    advance(500);
    poller.pollNow();
    advance(1500);
    poller.pause();
    poller.pollNow();
    advance(9000);
    assertThat(starts).containsExactly(0L, 500L, 1600L, 2000L);
  }

  @Test
  void resetStartsTheCountAndTheCadenceAnew() {
    Poller poller = source.poll("a", SECOND);
    advance(1500);
    poller.reset();
    assertThat(poller.getRunCount()).isOne();
    advance(1100);
    assertThat(starts).containsExactly(0L, 1100L, 1500L, 2600L);
  }

  @Test
  void stopsOnItsCondition() {
    Poller poller =
        source
            .poller("a")
            .every(SECOND)
            .until(AsyncState::isFailure)
            .onClose(() -> log.add("closed"))
            .start();
    advance(9000);
    assertThat(poller.isClosed()).isTrue();
    poller.pollNow();
    poller.close();
    assertThat(starts).hasSize(3);
    assertThat(log).containsExactly("closed");
  }

  @Test
  void aThrowingConditionIsReportedAndPollingGoesOn() {
    source
        .poller("a")
        .every(SECOND)
        .until(
            state -> {
              throw boom;
            })
        .start();
    advance(1100);
    assertThat(starts).hasSize(2);
    claimUncaught(boom);
  }

  @Test
  void takesItsIntervalFromTheLastState() {
    source.poller("a").every(state -> state.isFailure() ? ofSeconds(5) : SECOND).start();
    advance(7300);
    assertThat(starts).containsExactly(0L, 1100L, 2200L, 7300L);
  }

  @Test
  void aThrowingIntervalIsReportedAndPauses() {
    Poller poller =
        source
            .poller("a")
            .every(
                state -> {
                  throw boom;
                })
            .start();
    advance(100);
    assertThat(poller.isPaused()).isTrue();
    claimUncaught(boom);
  }

  @Test
  void anEndlessIntervalPollsOnce() {
    source.poll("a", ChronoUnit.FOREVER.getDuration());
    time.advanceBy(ofDays(100_000));
    assertThat(starts).containsExactly(0L);
  }

  @Test
  void goesOnAfterItsPollIsSuperseded() {
    source.poll("a", SECOND);
    advance(50);
    source.set("manual");
    advance(1000);
    assertThat(starts).containsExactly(0L, 1050L);
  }

  @Test
  void closingAbortsItsOwnPollAlone() {
    source.poll("a", SECOND).close();
    assertState(source, "requested(a)");
    Poller poller = source.poll("a", SECOND);
    source.run("b");
    poller.close();
    assertState(source, "pending(b)");
  }

  @Test
  void endsWithItsSource() {
    Poller poller = source.poll("a", SECOND);
    advance(100);
    source.close();
    assertThat(poller.isClosed()).isTrue();
    assertThat(source.poll("a", SECOND).isClosed()).isTrue();
    assertThat(time.pendingTimers()).isZero();
    assertThat(starts).hasSize(1);
  }

  @Test
  void aPacerThatTicksAtOnceDoesNotOverflowTheStack() {
    AtomicInteger polls = new AtomicInteger();
    instant()
        .build()
        .poller("a")
        .pacedBy(
            (outcome, tick) -> {
              tick.run();
              return () -> {};
            })
        .until(state -> polls.incrementAndGet() == 100_000)
        .start();
    assertThat(polls).hasValue(100_000);
  }
}
