package dev.asyncstate.concurrent;

import java.util.ArrayList;
import java.util.List;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionResult;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.kotlinx.lincheck.execution.ResultWithClock;
import org.jetbrains.lincheck.datastructures.verifier.CachedVerifier;

/**
 * Linearizability, where an operation of the model may be several atomic {@link Step}s. Results are
 * accepted if some order of the steps gives them on one thread, and that order puts each call after
 * all that had returned when it began. Lincheck's own verifier allows one step only.
 */
public final class StepVerifier extends CachedVerifier {
  private final Class<?> modelClass;

  public StepVerifier(Class<?> modelClass) {
    this.modelClass = modelClass;
  }

  @Override
  public boolean verifyResultsImpl(ExecutionScenario scenario, ExecutionResult results) {
    try {
      return canFinish(scenario, results, List.of());
    } catch (ReflectiveOperationException broken) {
      throw new IllegalStateException("The model failed", broken);
    }
  }

  /** Models cannot be copied, so each order is played from the start. */
  private boolean canFinish(
      ExecutionScenario scenario, ExecutionResult results, List<Integer> order)
      throws ReflectiveOperationException {
    Replay replay = new Replay(scenario, results);
    if (!replay.playWhole(scenario.getInitExecution(), results.getInitResults())) {
      return false;
    }
    for (int thread : order) {
      if (!replay.advance(thread)) {
        return false;
      }
    }
    boolean finished = true;
    for (int thread = 0; thread < scenario.getNThreads(); thread++) {
      if (replay.hasMore(thread)) {
        finished = false;
        List<Integer> longer = new ArrayList<>(order);
        longer.add(thread);
        if (canFinish(scenario, results, longer)) {
          return true;
        }
      }
    }
    return finished && replay.playWhole(scenario.getPostExecution(), results.getPostResults());
  }

  private final class Replay {
    private final Object model;
    private final List<List<Actor>> calls;
    private final List<List<ResultWithClock>> results;
    private final int[] returned;
    private final Step[] remaining;

    Replay(ExecutionScenario scenario, ExecutionResult results)
        throws ReflectiveOperationException {
      this.model = modelClass.getConstructor().newInstance();
      this.calls = scenario.getParallelExecution();
      this.results = results.getParallelResultsWithClock();
      this.returned = new int[calls.size()];
      this.remaining = new Step[calls.size()];
    }

    boolean hasMore(int thread) {
      return returned[thread] < calls.get(thread).size();
    }

    /** Takes the thread's next step, and returns whether that fits what was observed. */
    boolean advance(int thread) throws ReflectiveOperationException {
      ResultWithClock observed = results.get(thread).get(returned[thread]);
      for (int other = 0; other < returned.length; other++) {
        if (returned[other] < observed.getClockOnStart().get(other)) {
          return false;
        }
      }
      Object answer =
          remaining[thread] == null
              ? begin(calls.get(thread).get(returned[thread]))
              : remaining[thread].take();
      if (answer instanceof Step next) {
        remaining[thread] = next;
        return true;
      }
      remaining[thread] = null;
      returned[thread]++;
      return matches(answer, observed.getResult());
    }

    boolean playWhole(List<Actor> part, List<?> observed) throws ReflectiveOperationException {
      for (int i = 0; i < part.size(); i++) {
        Object answer = begin(part.get(i));
        while (answer instanceof Step next) {
          answer = next.take();
        }
        if (!matches(answer, observed.get(i))) {
          return false;
        }
      }
      return true;
    }

    private Object begin(Actor call) throws ReflectiveOperationException {
      return modelClass
          .getMethod(call.getMethod().getName(), call.getMethod().getParameterTypes())
          .invoke(model, call.getArguments().toArray());
    }

    private boolean matches(Object answer, Object observed) {
      return observed.toString().equals(answer == null ? "void" : answer.toString());
    }
  }
}
