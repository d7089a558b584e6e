package dev.asyncstate;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers what the sources of one registry report about their runs. */
final class RunLog {
  final Cell<RunActivity> activity;
  final @Nullable BiConsumer<? super SourceKey<?, ?>, ? super Throwable> onFailure;
  private final Outbox<RunEvent> events;

  // Guarded by the activity's lock. Runs compare by identity.
  private final Map<Run<?, ?>, Double> underWay = new HashMap<>();
  private double progressSum;
  private long ended;

  RunLog(
      Environment environment,
      @Nullable BiConsumer<? super SourceKey<?, ?>, ? super Throwable> onFailure) {
    this.activity = new Cell<>(environment, RunActivity.IDLE);
    this.events = new Outbox<>(environment);
    this.onFailure = onFailure;
  }

  Subscription subscribe(Consumer<? super RunEvent> listener) {
    Subscriber<RunEvent> subscriber =
        new Subscriber<>(events.environment, listener, events::release);
    events.transact(() -> events.add(subscriber));
    return subscriber;
  }

  void record(RunEvent event, double progress) {
    boolean over = event.getOutcome() != null;
    boolean known = activity.monitor.compute(() -> count(event.getRun(), over, progress));
    if (over || !known) {
      events.transact(() -> events.publish(event));
    }
  }

  /** Returns whether the run was already counted. */
  private boolean count(Run<?, ?> run, boolean over, double progress) {
    Double before = over ? underWay.remove(run) : underWay.put(run, progress);
    progressSum += (over ? 0 : progress) - (before == null ? 0 : before);
    ended += over && before != null ? 1 : 0;
    RunActivity next = RunActivity.IDLE;
    if (underWay.isEmpty()) {
      progressSum = 0;
      ended = 0;
    } else {
      double mean = (progressSum + (double) ended) / (double) (underWay.size() + ended);
      next = new RunActivity(underWay.size(), Math.min(1, Math.max(0, mean)));
    }
    if (!next.equals(activity.getState())) {
      activity.publish(next);
    }
    return before != null;
  }
}
