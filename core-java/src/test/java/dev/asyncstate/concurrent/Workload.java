package dev.asyncstate.concurrent;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.RunContext;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Source;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * What users do to a source and its lanes, under an {@link Audit}. Lane 0 is the source itself. A
 * producer's value is its arguments, and optimistic writes add a flag to it.
 */
public class Workload {
  private static final int ACCEPTED = 1 << 10;
  private static final int DOOMED = 1 << 11;

  private final Audit audit = new Audit();
  private final Queue<Consumer<Boolean>> unanswered = new ConcurrentLinkedQueue<>();
  private final AtomicInteger closeHooks = new AtomicInteger();
  private CountedTimers timers;
  private Source<Integer, Integer> source;

  final void open(OptionSet options, Scheduler scheduler) {
    timers = new CountedTimers(scheduler);
    source =
        options
            .applyTo(Source.<Integer, Integer>builder().async(this::produce))
            .initialValue(0)
            .keepIdleLanes(1, Duration.ofHours(1))
            .scheduler(timers)
            .onUncaught(audit.faults::add)
            .build();
    source.onClose(closeHooks::incrementAndGet);
    audit.watch(source, null);
    expectToSettle(source);
  }

  private CompletableFuture<Integer> produce(RunContext<Integer, Integer> context) {
    CompletableFuture<Integer> reply = new CompletableFuture<>();
    audit.track(context, reply);
    unanswered.add(well -> settle(reply, well, context.getArgs()));
    return reply;
  }

  private static void settle(CompletableFuture<Integer> reply, boolean well, int value) {
    if (well) {
      reply.complete(value);
    } else {
      reply.completeExceptionally(new Exception("refused"));
    }
  }

  private Source<Integer, Integer> lane(int number) {
    if (number == 0) {
      return source;
    }
    Source<Integer, Integer> lane = source.lane(number);
    expectToSettle(lane);
    return lane;
  }

  private void expectToSettle(Source<Integer, Integer> watched) {
    audit.expect(
        () -> {
          AsyncState<Integer, Integer> state = watched.getState();
          if (state.isPending()) {
            return "Pending is left with no run: " + state;
          }
          return (state.getData() & DOOMED) == 0 || watched.isClosed()
              ? null
              : "A failed write still shows: " + state;
        });
  }

  private Run<Integer, Integer> track(Run<Integer, Integer> run) {
    audit.track(run);
    return run.onSuccess(
        value -> {
          if ((value & ~ACCEPTED) != run.getArgs()) {
            audit.faults.add("A run of " + run.getArgs() + " got the value " + value);
          }
        });
  }

  public void run(int lane, int args) {
    track(lane(lane).run(args));
  }

  public void runAndAbort(int lane, int args) {
    track(lane(lane).run(args)).abort();
  }

  /** The second run is asked for by whichever thread delivers the first one's outcome. */
  public void runTwice(int lane, int args) {
    track(lane(lane).run(args)).subscribe(outcome -> run(lane, args + 1));
  }

  public void load(int lane, int args) {
    track(lane(lane).load(args));
  }

  public void loadAndAbort(int lane, int args) {
    track(lane(lane).load(args)).abort();
  }

  public void refresh(int lane) {
    track(lane(lane).refresh());
  }

  /** Gives the oldest call or commit its value. */
  public void answer() {
    reply(true);
  }

  /** Fails the oldest call or commit. */
  public void refuse() {
    reply(false);
  }

  private void reply(boolean well) {
    Consumer<Boolean> oldest = unanswered.poll();
    if (oldest != null) {
      oldest.accept(well);
    }
  }

  public void abort(int lane) {
    lane(lane).abort();
  }

  public void set(int lane) {
    lane(lane).set(0);
  }

  public void update(int lane) {
    lane(lane).update(data -> data);
  }

  public void write(int lane) {
    writeOptimistically(lane, true);
  }

  public void writeInVain(int lane) {
    writeOptimistically(lane, false);
  }

  private void writeOptimistically(int lane, boolean accepted) {
    CompletableFuture<Integer> reply = new CompletableFuture<>();
    unanswered.add(unused -> settle(reply, accepted, 0));
    CompletableFuture<Integer> result =
        lane(lane).updateOptimistically(data -> data | (accepted ? ACCEPTED : DOOMED), () -> reply);
    audit.expect(() -> result.isDone() ? null : "An optimistic write has no result");
  }

  public void subscribe(int lane) {
    subscribeOn(lane, null);
  }

  final void subscribeOn(int lane, Executor executor) {
    audit.watch(lane(lane), executor);
  }

  public void visit(int lane) {
    lane(lane).subscribe(new Watcher<>(audit.faults, state -> {})).close();
  }

  public void invalidate() {
    source.invalidate();
  }

  public void clear() {
    source.clear();
  }

  public void removeLane(int lane) {
    source.removeLane(lane);
  }

  public void close() {
    source.close();
  }

  /** Answers every call, and returns what is still owed. */
  final List<String> drain() {
    while (!unanswered.isEmpty()) {
      answer();
    }
    return audit.owed();
  }

  /** Returns what a closed source still owes. */
  final List<String> owedAfterClose() {
    List<String> owed = audit.owed();
    if (closeHooks.get() != 1) {
      owed.add("onClose fired " + closeHooks + " times");
    }
    if (timers.open() != 0) {
      owed.add(timers.open() + " timers are left");
    }
    return owed;
  }
}
