package dev.asyncstate;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A run in a {@link Registry} got under way or got its outcome. One that is answered at once, or
 * never starts, has only the second event. Immutable.
 */
public final class RunEvent {
  private final SourceKey<?, ?> key;
  private final @Nullable Object laneKey;
  private final Run<?, ?> run;
  private final @Nullable AsyncState<?, ?> outcome;
  private final Duration elapsed;

  RunEvent(SourceKey<?, ?> key, @Nullable Object laneKey, Run<?, ?> run, Duration elapsed) {
    this.key = key;
    this.laneKey = laneKey;
    this.run = run;
    this.outcome = run.getOutcome();
    this.elapsed = elapsed;
  }

  /** Returns the key of the source. */
  public SourceKey<?, ?> getKey() {
    return key;
  }

  /** Returns the key of the lane, or null if the run is the source's own. */
  public @Nullable Object getLaneKey() {
    return laneKey;
  }

  /** Returns the run, which is the same object in both of its events. */
  public Run<?, ?> getRun() {
    return run;
  }

  /** Returns the outcome, or null if the run has just got under way. */
  public @Nullable AsyncState<?, ?> getOutcome() {
    return outcome;
  }

  /** Returns the time since the run started. */
  public Duration getElapsed() {
    return elapsed;
  }

  @Override
  public String toString() {
    return key
        + (laneKey == null ? "" : "[" + laneKey + "]")
        + " "
        + (outcome == null ? "started" : outcome);
  }
}
