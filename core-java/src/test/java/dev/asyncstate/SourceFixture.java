package dev.asyncstate;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/**
 * Virtual time, ready-made sources and a log. A test fails if it leaves an uncaught error
 * unclaimed.
 */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class SourceFixture {
  static final Duration PATIENCE = ofSeconds(20);

  final VirtualTime time = new VirtualTime();
  final List<Throwable> uncaught = new CopyOnWriteArrayList<>();
  final List<String> log = new CopyOnWriteArrayList<>();
  final RuntimeException boom = new IllegalStateException("boom");

  /** The context of each call of a {@link #slow} producer. */
  final List<RunContext<String, String>> calls = new CopyOnWriteArrayList<>();

  /** The context of each call of a {@link #manualStream} producer. */
  final List<StreamContext<String, String>> streams = new CopyOnWriteArrayList<>();

  @AfterEach
  final void nothingWasUncaught() {
    assertThat(uncaught).isEmpty();
  }

  final void claimUncaught(Throwable... expected) {
    assertThat(uncaught).containsExactly(expected);
    uncaught.clear();
  }

  final SourceBuilder<String, String> builder() {
    return Source.<String, String>builder().scheduler(time).onUncaught(uncaught::add);
  }

  /** Answers as {@link #answer} does, 100 ms after each call, whether aborted or not. */
  final SourceBuilder<String, String> slow() {
    return builder()
        .async(
            context -> {
              calls.add(context);
              return after(100, () -> answer(context));
            });
  }

  final SourceBuilder<String, String> instant() {
    return builder().sync(this::answer);
  }

  final SourceBuilder<String, String> manualStream() {
    return builder().stream(streams::add);
  }

  /** Fails for "bad", and gives any other argument in capitals. */
  final String answer(RunContext<String, String> context) {
    if (context.getArgs().equals("bad")) {
      throw boom;
    }
    return context.getArgs().toUpperCase(Locale.ROOT);
  }

  /** Returns a future that refuses to be cancelled. */
  final CompletableFuture<String> after(long millis, Callable<String> result) {
    CompletableFuture<String> future =
        new CompletableFuture<>() {
          @Override
          public boolean cancel(boolean interrupt) {
            return false;
          }
        };
    time.schedule(
        ofMillis(millis),
        () -> {
          try {
            future.complete(result.call());
          } catch (Exception error) {
            future.completeExceptionally(error);
          }
        });
    return future;
  }

  final void advance(long millis) {
    time.advanceBy(ofMillis(millis));
  }

  /** Returns a live list of the source's states, each as {@link #describe} puts it. */
  static List<String> watch(Source<String, String> source) {
    List<String> seen = new CopyOnWriteArrayList<>();
    source.subscribe(state -> seen.add(describe(state)));
    return seen;
  }

  /** Gives "status(args) data", with an abort's reason for its status and nulls left out. */
  static String describe(AsyncState<?, ?> state) {
    Enum<?> kind =
        state instanceof AsyncState.Aborted<?, ?> aborted ? aborted.getReason() : state.getStatus();
    return kind.name().toLowerCase(Locale.ROOT)
        + (state.getArgs() == null ? "" : "(" + state.getArgs() + ")")
        + (state.getData() == null ? "" : " " + state.getData());
  }

  static void assertState(Source<?, ?> source, String expected) {
    assertThat(describe(source.getState())).isEqualTo(expected);
  }

  static void assertOutcome(Run<?, ?> run, String expected) {
    assertThat(run.getOutcome()).as("outcome").isNotNull();
    assertThat(describe(run.getOutcome())).isEqualTo(expected);
    assertThat((Object) run.toFuture().getNow(null)).isSameAs(run.getOutcome());
  }
}
