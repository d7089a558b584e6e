package dev.asyncstate.traces;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * One playing of a trace, for any kind of producer and clock: it scripts the producer's replies,
 * notes what happens, and compares that with the recording.
 */
public final class Playback {
  /** Long enough after the last step for anything still under way to show. */
  private static final long SETTLE_MILLIS = 3_600_000;

  private final Trace trace;
  private final LongSupplier nowMillis;
  private final Map<String, Integer> callCounts = new HashMap<>();
  private final List<String> calls = new ArrayList<>();
  private final List<String> states = new ArrayList<>();
  private boolean pending;

  /** Prepares to play the trace on a clock that stands at zero. */
  public Playback(Trace trace, LongSupplier nowMillis) {
    this.trace = trace;
    this.nowMillis = nowMillis;
  }

  /**
   * What one producer call must do: wait for the latency, then return or throw as {@link #get()}
   * does.
   */
  public record Reply(long latency, boolean fails, String text) {
    /** Returns the value, or throws the scripted error. */
    public String get() throws IOException {
      if (fails) {
        throw new IOException(text);
      }
      return text;
    }
  }

  /** Notes a producer call, and returns its script. */
  public Reply call(String args) {
    calls.add(nowMillis.getAsLong() + " " + args);
    int count = callCounts.merge(args, 1, Integer::sum);
    Trace.Script script = trace.scripts().get(args);
    return new Reply(script.latency(), count <= script.failures(), args + count);
  }

  /**
   * Subscribes, takes every step at its time, and lets the source settle. The function moves the
   * clock by some milliseconds and runs all that is due, also when given zero.
   */
  public void play(Source<String, String> source, LongConsumer advanceBy) {
    source.subscribe(this::observe);
    for (Trace.Step step : trace.steps()) {
      advanceBy.accept(step.time() - nowMillis.getAsLong());
      step.applyTo(source);
    }
    advanceBy.accept(SETTLE_MILLIS);
  }

  private void observe(AsyncState<String, String> state) {
    boolean repeated = pending && state.isPending();
    pending = state.isPending();
    if (!state.isInitial() && !repeated) {
      states.add(
          nowMillis.getAsLong()
              + " "
              + state.<String>match(
                  initial -> "initial",
                  running -> "pending",
                  value -> "success " + value,
                  error -> "failure " + error.getMessage(),
                  aborted -> "aborted"));
    }
  }

  /** Asserts that the calls and states were the recorded ones. */
  public void verify() {
    assertThat(calls).as("calls of %s", trace).containsExactlyElementsOf(trace.expectedCalls());
    assertThat(states).as("states of %s", trace).containsExactlyElementsOf(trace.expectedStates());
  }
}
