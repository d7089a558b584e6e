package dev.asyncstate.internal.attempts;

import static java.time.Duration.ofMillis;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Interceptor;
import dev.asyncstate.Registry;
import dev.asyncstate.RetryPolicy;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.fixtures.TimingFixture;
import dev.asyncstate.interceptors.Logging;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class InterceptorTest extends TimingFixture {

  private <A, T> Interceptor<A, T> named(String name) {
    return chain -> {
      log.add(name + chain.getContext().getAttempt());
      return chain.proceed();
    };
  }

  @Test
  void theRegistrysComeFirstAndEveryAttemptIsWrapped() {
    Registry registry = Registry.builder().intercept(named("a")).intercept(named("b")).build();
    Source<String, String> source =
        registry.register(
            SourceKey.<String, String>of("key"),
            builder ->
                builder
                    .sync(this::answer)
                    .scheduler(time)
                    .intercept(named("own"))
                    .retry(RetryPolicy.fixed(1, ofMillis(10))));
    source.run("bad");
    advance(10);
    assertThat(log).containsExactly("a1", "b1", "own1", "a2", "b2", "own2");
    assertThat(source.getState().getError()).isSameAs(boom);
  }

  @Test
  void changedArgumentsReachTheProducerAndTheStateKeepsItsOwn() {
    Source<String, String> source =
        instant()
            .intercept(chain -> chain.proceed(chain.getContext().getArgs() + "x"))
            .intercept(chain -> chain.proceed().thenApply(chain.getContext().getArgs()::concat))
            .build();
    var seen = watch(source);
    source.run("a");
    assertThat(seen).containsExactly("initial", "success(a) axAX");
  }

  @Test
  void oneMayWaitRepeatOrAnswerInstead() {
    Source<String, String> patient =
        timed()
            .intercept(
                chain ->
                    after(50, () -> "bad")
                        .thenCompose(chain::proceed)
                        .exceptionallyCompose(error -> chain.proceed()))
            .build();
    Source<String, String> mocked = timed().intercept(chain -> completedFuture("mock")).build();
    Run<String, String> run = patient.run("a");
    assertOutcome(mocked.run("b"), "success(b) mock");
    advance(250);
    assertThat(starts).containsExactly("bad@50", "a@150");
    assertOutcome(run, "success(a) A");
  }

  @Test
  void anAbortReachesTheInterceptorAndTheProducerAndBarsALaterCall() {
    Source<String, String> source =
        timed()
            .intercept(
                chain -> {
                  chain.getContext().onAbort(() -> log.add("interceptor"));
                  return chain.proceed().exceptionallyCompose(error -> chain.proceed());
                })
            .build();
    source.run("a");
    calls.get(0).onAbort(() -> log.add("producer"));
    source.abort();
    advance(1000);
    assertThat(log).containsExactlyInAnyOrder("interceptor", "producer");
    assertThat(starts).containsExactly("a@0");
    assertState(source, "requested(a)");
  }

  @Test
  void theLoserOfTwoRacingCallsIsAborted() {
    Source<String, String> source =
        timed()
            .intercept(chain -> chain.proceed("a500").applyToEither(chain.proceed("b50"), v -> v))
            .build();
    source.run("a");
    advance(50);
    assertState(source, "success(a) B50");
    assertThat(calls).extracting(RunContext::isAborted).containsExactly(true, false);
  }

  @Test
  void cancellingTheFutureOfACallAbortsThatCallAlone() {
    Source<String, String> source =
        timed()
            .intercept(
                chain -> {
                  chain.proceed("b").cancel(true);
                  return chain.proceed();
                })
            .build();
    source.run("a");
    assertThat(calls).extracting(RunContext::isAborted).containsExactly(true, false);
    advance(100);
    assertState(source, "success(a) A");
  }

  @Test
  void theTimeoutCoversAnInterceptorThatNeverAnswers() {
    Source<String, String> source =
        timed().intercept(chain -> new CompletableFuture<>()).timeout(ofMillis(30)).build();
    source.run("a");
    advance(30);
    assertThat(source.getState().getError()).isInstanceOf(TimeoutException.class);
  }

  @Test
  void aThrowOrANullFailsTheAttempt() {
    Interceptor<String, String> throwing =
        chain -> {
          throw boom;
        };
    assertThat(timed().intercept(throwing).build().run("a").getOutcome().getError()).isSameAs(boom);
    assertThat(timed().intercept(chain -> null).build().run("a").getOutcome().getError())
        .hasMessageContaining("interceptor");
  }

  @Test
  void aCacheHitIsNotIntercepted() {
    Source<String, String> source =
        instant()
            .intercept(named("i"))
            .cache(CachePolicy.<String, String>builder().build())
            .build();
    source.run("a");
    source.run("a");
    assertThat(log).containsExactly("i1");
  }

  @Test
  void ofAStreamItSeesTheFirstValueAndTheRestKeepTheirOrder() {
    Source<String, String> source =
        manualStream()
            .intercept(chain -> chain.proceed().thenCompose(v -> after(50, () -> v + "!")))
            .intercept(named("inner"))
            .build();
    var seen = watch(source);
    source.run("a");
    streams.get(0).emit("1");
    streams.get(0).emit("2");
    advance(50);
    streams.get(0).emit("3");
    assertThat(seen)
        .containsExactly("initial", "pending(a)", "success(a) 1!", "success(a) 2", "success(a) 3");
    source.abort();
    assertThat(streams.get(0).isAborted()).isTrue();
  }

  @Test
  void aStreamThatEndsBeforeItReturnsLosesNoValue() {
    Source<String, String> source =
        builder().stream(
                context -> {
                  context.emit("1");
                  context.emit("2");
                  context.fail(boom);
                })
            .intercept(named("i"))
            .build();
    var seen = watch(source);
    source.run("a");
    assertThat(seen).containsExactly("initial", "success(a) 1", "success(a) 2", "failure(a) 2");
  }

  @Test
  void progressAndAProducersOwnAbortPassThrough() {
    Source<String, String> source = timed().intercept(named("i")).build();
    source.run("a");
    calls.get(0).reportProgress(0.5);
    assertThat(((AsyncState.Pending<?, ?>) source.getState()).getProgress()).isEqualTo(0.5);
    calls.get(0).abort();
    assertState(source, "requested(a)");
  }

  @Test
  void loggingWritesOneLineForEachAttempt() {
    Source<String, String> source = timed().intercept(Logging.to(log::add)).build();
    source.run("a\nforged");
    source.run("bad");
    advance(100);
    source.run("b");
    advance(100);
    assertThat(log)
        .containsExactly(
            "attempt 1 of (a\\u000aforged) was aborted: SUPERSEDED",
            "attempt 1 of (bad) failed: java.lang.IllegalStateException: boom",
            "attempt 1 of (b) succeeded");
  }

  @Test
  void aLogThatThrowsLeavesTheResultAlone() {
    Interceptor<String, String> logging =
        Logging.to(
            line -> {
              throw boom;
            });
    assertOutcome(instant().intercept(logging).build().run("a"), "success(a) A");
    claimUncaught(boom);
  }
}
