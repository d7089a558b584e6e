package dev.asyncstate.internal.registry;

import dev.asyncstate.Run;
import dev.asyncstate.RunActivity;
import dev.asyncstate.RunEvent;
import dev.asyncstate.SourceKey;
import dev.asyncstate.Subscription;
import dev.asyncstate.internal.delivery.Cell;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.Mailbox;
import dev.asyncstate.internal.delivery.Monitor;
import dev.asyncstate.internal.machine.Bridge;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers what the sources of one registry report about their runs. */
public final class RunLog {
  private static final RunActivity IDLE = Bridge.get().runActivity(0, 1);

  public final Cell<RunActivity> activity;
  public final @Nullable BiConsumer<? super SourceKey<?, ?>, ? super Throwable> onFailure;
  private final Mailbox<RunEvent> events;

  // Guarded by the activity's lock. Runs compare by identity.
  private final Map<Run<?, ?>, Double> underWay = new HashMap<>();
  private double progressSum;
  private long ended;

  public RunLog(
      Environment environment,
      @Nullable BiConsumer<? super SourceKey<?, ?>, ? super Throwable> onFailure) {
    this.activity = new Cell<>(environment, IDLE);
    this.events = new Mailbox<>(new Monitor(environment));
    this.onFailure = onFailure;
  }

  public Subscription subscribe(Consumer<? super RunEvent> listener) {
    return events.listen(listener);
  }

  public void record(RunEvent event, double progress) {
    boolean over = event.getOutcome() != null;
    boolean known = activity.monitor.compute(() -> count(event.getRun(), over, progress));
    if (over || !known) {
      events.monitor.transact(() -> events.post(event));
    }
  }

  /** Returns whether the run was already counted. */
  private boolean count(Run<?, ?> run, boolean over, double progress) {
    Double before = over ? underWay.remove(run) : underWay.put(run, progress);
    progressSum += (over ? 0 : progress) - (before == null ? 0 : before);
    ended += over && before != null ? 1 : 0;
    RunActivity next = IDLE;
    if (underWay.isEmpty()) {
      progressSum = 0;
      ended = 0;
    } else {
      double mean = (progressSum + (double) ended) / (double) (underWay.size() + ended);
      next = Bridge.get().runActivity(underWay.size(), Math.min(1, Math.max(0, mean)));
    }
    if (!next.equals(activity.getState())) {
      activity.publish(next);
    }
    return before != null;
  }
}
