package dev.asyncstate.concurrent;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * The promises that hold whatever the options and the order of calls. Each is recorded as it is
 * made, and answers with what is still owed, or null.
 */
final class Audit {
  final Faults faults = new Faults();
  private final Queue<Supplier<String>> promises = new ConcurrentLinkedQueue<>();

  /** A run has one outcome, with its own arguments, and all who ask get that one, once. */
  void track(Run<Integer, Integer> run) {
    Queue<AsyncState<Integer, Integer>> told = new ConcurrentLinkedQueue<>();
    run.subscribe(told::add);
    CompletableFuture<AsyncState<Integer, Integer>> future = run.toFuture();
    promises.add(
        () -> {
          AsyncState<Integer, Integer> outcome = run.getOutcome();
          if (outcome == null || !outcome.isSettled()) {
            return "A run's outcome is " + outcome;
          }
          if (!List.copyOf(told).equals(List.of(outcome)) || !outcome.equals(future.getNow(null))) {
            return "A run ended in " + outcome + ", but told " + told + " and " + future;
          }
          return Objects.equals(outcome.getArgs(), run.getArgs())
              ? null
              : "A run of " + run.getArgs() + " ended in " + outcome;
        });
  }

  /** An attempt ends once. Its abort hook fires if it was cut short, and only then. */
  void track(RunContext<?, ?> attempt, CompletableFuture<?> reply) {
    AtomicInteger aborts = new AtomicInteger();
    AtomicInteger finishes = new AtomicInteger();
    attempt.onAbort(aborts::incrementAndGet);
    attempt.onFinish(finishes::incrementAndGet);
    promises.add(
        () -> {
          boolean agree = aborts.get() == (attempt.isAborted() ? 1 : 0);
          if (finishes.get() != 1 || !agree) {
            return "An attempt fired onAbort " + aborts + " and onFinish " + finishes + " times";
          }
          return reply.isCancelled() && !attempt.isAborted() ? "A live reply was cancelled" : null;
        });
  }

  /** A subscriber hears every version up to the last. The executor may be null. */
  void watch(Source<Integer, Integer> source, Executor executor) {
    Watcher<AsyncState<Integer, Integer>> watcher = new Watcher<>(faults, state -> {});
    if (executor == null) {
      source.subscribe(watcher);
    } else {
      source.subscribe(executor, watcher);
    }
    expect(
        () ->
            source.getState().equals(watcher.last())
                ? null
                : "A subscriber last heard " + watcher.last() + " from " + source);
  }

  void expect(Supplier<String> promise) {
    promises.add(promise);
  }

  /** Returns the promises that have not been kept yet. */
  List<String> owed() {
    faults.assertNone();
    List<String> owed = new ArrayList<>();
    for (Supplier<String> promise : promises) {
      String debt = promise.get();
      if (debt != null) {
        owed.add(debt);
      }
    }
    return owed;
  }
}
