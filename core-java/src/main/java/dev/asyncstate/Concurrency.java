package dev.asyncstate;

import dev.asyncstate.internal.machine.Gate;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.timing.ParallelGate;
import dev.asyncstate.internal.timing.SerialGate;
import org.jspecify.annotations.Nullable;

/** What a source does with a call that arrives while a run is under way. Immutable. */
public final class Concurrency {
  private static final Concurrency LATEST = new Concurrency(Policy.LATEST, 0);
  private static final Concurrency DROP = new Concurrency(Policy.SERIAL, 0);
  private static final Concurrency PARALLEL = new Concurrency(Policy.PARALLEL, 0);

  private final Policy policy;
  private final int maxWaiting;

  private Concurrency(Policy policy, int maxWaiting) {
    this.policy = policy;
    this.maxWaiting = maxWaiting;
  }

  /** The new run starts and the old one is aborted as superseded. This is the default. */
  public static Concurrency latest() {
    return LATEST;
  }

  /** The old run goes on and the new one is dropped, unless that is the library's own reload. */
  public static Concurrency drop() {
    return DROP;
  }

  /** Runs go one at a time, in order. When this many already wait, a new one is dropped at once. */
  public static Concurrency queue(int maxWaiting) {
    return new Concurrency(Policy.SERIAL, Check.atLeast(1, maxWaiting, "queue maxWaiting"));
  }

  /** Every run goes on to its own outcome. The state follows the one that started last. */
  public static Concurrency parallel() {
    return PARALLEL;
  }

  /** Returns the last gate before the machine, or null if the latest run wins. */
  <A extends @Nullable Object, T extends @Nullable Object> @Nullable Gate<A, T> gate(
      Machine<A, T> machine) {
    return switch (policy) {
      case LATEST -> null;
      case SERIAL -> new SerialGate<>(machine, maxWaiting);
      case PARALLEL -> new ParallelGate<>(machine);
    };
  }

  private enum Policy {
    LATEST,
    SERIAL,
    PARALLEL
  }
}
