package dev.asyncstate.property;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Counts what happened to each run, attempt and subscriber, and checks the invariants. */
final class Ledger {
  final List<Throwable> uncaught = new ArrayList<>();
  private final Map<Run<?, ?>, List<AsyncState<?, ?>>> outcomes = new LinkedHashMap<>();
  private final List<Hooks> attempts = new ArrayList<>();
  private final Set<Run<?, ?>> slow = new HashSet<>();

  void run(Run<String, ?> run) {
    List<AsyncState<?, ?>> heard = new ArrayList<>();
    outcomes.put(run, heard);
    run.subscribe(heard::add);
  }

  void attempt(RunContext<?, ?> context) {
    Hooks hooks = new Hooks(context, new AtomicInteger(), new AtomicInteger());
    attempts.add(hooks);
    context.onAbort(hooks.aborted()::incrementAndGet);
    context.onFinish(hooks.finished()::incrementAndGet);
  }

  void slow(Run<?, ?> run) {
    assertThat(slow.add(run)).as("the slow callback fires once").isTrue();
  }

  /** What it throws reaches {@link #uncaught}. */
  Consumer<AsyncState<?, ?>> subscriber(Runnable action) {
    AtomicLong last = new AtomicLong(-1);
    AtomicBoolean inside = new AtomicBoolean();
    return state -> {
      assertThat(inside.getAndSet(true)).as("the listener is already running").isFalse();
      long before = last.getAndSet(state.getVersion());
      if (before >= 0) {
        assertThat(state.getVersion()).as("version").isEqualTo(before + 1);
      }
      action.run();
      inside.set(false);
    };
  }

  void checkAllOver() {
    assertThat(uncaught).isEmpty();
    outcomes.forEach(
        (run, heard) -> {
          assertThat(heard).as("outcomes of %s", run.getArgs()).containsExactly(run.getOutcome());
          assertThat(run.getOutcome().isSettled()).isTrue();
          assertThat(run.getOutcome().getArgs()).isEqualTo(run.getArgs());
        });
    for (Hooks hooks : attempts) {
      assertThat(hooks.finished()).as("onFinish calls").hasValue(1);
      assertThat(hooks.aborted()).as("onAbort calls").hasValue(hooks.context().isAborted() ? 1 : 0);
    }
  }

  private record Hooks(RunContext<?, ?> context, AtomicInteger aborted, AtomicInteger finished) {}
}
