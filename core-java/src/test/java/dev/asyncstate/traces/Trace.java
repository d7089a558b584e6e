package dev.asyncstate.traces;

import dev.asyncstate.Source;
import java.util.List;
import java.util.Map;

/** One recorded schedule of calls, and what it must lead to. Times are virtual milliseconds. */
public record Trace(
    String name,
    Map<String, Long> config,
    Map<String, Script> scripts,
    List<Step> steps,
    List<String> expectedCalls,
    List<String> expectedStates) {
  /** How the producer treats one argument. */
  public record Script(long latency, long failures) {}

  /** What a caller can do. */
  public enum Action {
    RUN,
    SET,
    ABORT
  }

  /** One action of the caller. An abort's operand is empty. */
  public record Step(long time, Action action, String operand) {
    /** Does it to the source. */
    public void applyTo(Source<String, String> source) {
      switch (action) {
        case RUN -> source.run(operand);
        case SET -> source.set(operand);
        case ABORT -> source.abort();
      }
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
