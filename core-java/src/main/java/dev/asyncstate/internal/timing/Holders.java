package dev.asyncstate.internal.timing;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.KeyHold;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Roster;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Those who hold a source to some arguments, and the end of all work for arguments that nobody
 * holds any more. Comparing arguments runs user code, so each step reads under the lock, compares
 * outside it, and acts only if nothing has changed meanwhile.
 */
public final class Holders<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private final Machine<A, T> machine;

  // Guarded by the machine's lock.
  private final Roster<Holder> holders = new Roster<>();
  private long changes;

  private Holders(Machine<A, T> machine) {
    this.machine = machine;
  }

  /** Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> KeyHold hold(
      Machine<A, T> machine, A args) {
    Holders<A, T> all =
        machine.monitor.compute(
            () -> machine.<Holders<A, T>>unit(Holders.class, () -> new Holders<>(machine)));
    return all.add(args);
  }

  private Holder add(A args) {
    Holder holder = new Holder(args);
    RunState<A, T> latest = machine.monitor.<@Nullable RunState<A, T>>compute(machine::latest);
    boolean sameArgs = latest != null && Objects.equals(latest.getArgs(), args);
    machine.monitor.transact(
        () -> {
          if (enlist(holder, sameArgs ? latest : null)) {
            admit(holder);
          } else {
            machine.adoptLatest();
          }
        });
    return holder;
  }

  /** Returns whether the holder needs a run of its own. */
  @SuppressWarnings("ReferenceEquality") // An equal payload in another map costs only a run.
  private boolean enlist(Holder holder, @Nullable RunState<A, T> twin) {
    changes++;
    holder.slot = holders.add(holder);
    machine.hold(1);
    return twin == null
        || twin != machine.latest()
        || !twin.isLive()
        || (twin.payload != null && twin.payload != machine.payload());
  }

  private void admit(Holder holder) {
    if (holder.slot != null) {
      RunState<A, T> run = new RunState<>(machine, RunKind.RUN, holder.args());
      run.insistent = true;
      machine.admit(run);
      holder.dropped =
          run.getOutcome() instanceof AsyncState.Aborted<A, T> aborted
              && aborted.getReason() == AbortReason.DROPPED;
    }
  }

  private boolean delist(Holder holder) {
    boolean held = Roster.Slot.leave(holder.slot);
    holder.slot = null;
    if (held) {
      changes++;
      machine.hold(-1);
    }
    return held;
  }

  @Override
  public void onRunStarted(RunState<A, T> run) {
    changes++;
  }

  /** A key that the concurrency policy turned away runs as soon as there is room. */
  @Override
  public void onRunEnded(RunState<A, T> run) {
    Holder newest = holders.newest();
    if (newest != null && newest.dropped && run.payload != null) {
      machine.monitor.next(
          () -> {
            if (newest.dropped && newest == holders.newest()) {
              admit(newest);
            }
          });
    }
  }

  @Override
  public void onOutcome(RunState<A, T> run) {
    if (holders.find(holder -> !holder.onSettled.isEmpty()) != null) {
      // Not at once: another run may be about to take this one's place.
      machine.monitor.next(this::tellIfSettled);
    }
  }

  private void tellIfSettled() {
    if (machine.liveRuns().stream().allMatch(run -> run.getOutcome() != null)) {
      for (Holder holder : holders.snapshot()) {
        if (!holder.dropped) {
          holder.onSettled.forEach(machine::inOrder);
          holder.onSettled.clear();
        }
      }
    }
  }

  /** A log-out forgets the latest arguments, but their holder still wants them. */
  @Override
  public void onUserChanged() {
    Holder newest = holders.newest();
    if (newest != null && machine.latest() == null) {
      machine.remember(newest.args());
    }
  }

  @Override
  public void onDirectWrite() {
    holders.snapshot().forEach(holder -> holder.dropped = false);
  }

  private final class Holder implements KeyHold {
    private final A args;

    // Guarded by the machine's lock.
    Roster.@Nullable Slot<Holder> slot;
    boolean dropped;
    final List<Runnable> onSettled = new ArrayList<>(0);

    Holder(A args) {
      this.args = args;
    }

    /** A bound source may have left a temporary key since. */
    A args() {
      return machine.options.bound ? machine.options.defaultArgs() : args;
    }

    @Override
    public void onSettled(Runnable callback) {
      Check.notNull(callback, "callback");
      machine.monitor.transact(
          () -> {
            onSettled.add(callback);
            tellIfSettled();
          });
    }

    @Override
    public void detach() {
      machine.monitor.transact(() -> delist(this));
    }

    @Override
    public void close() {
      boolean done = !machine.monitor.compute(() -> delist(this));
      while (!done) {
        Release release = machine.monitor.compute(Release::new);
        done = !release.keepOnly(args()) || machine.monitor.compute(release::apply);
      }
    }
  }

  /** The source's work at one moment, and then the part of it that must end. */
  private final class Release {
    private final long seen = changes;
    private final List<Holder> others = holders.snapshot();
    private final List<RunState<A, T>> runs = new ArrayList<>(machine.liveRuns());
    private final List<PollLoop<A, T>> pollers = PollLoop.withFixedArgs(machine);
    private final @Nullable RunState<A, T> latest = machine.latest();
    private boolean wasLatest;

    /** Returns false if someone still holds the arguments. Call outside the lock. */
    boolean keepOnly(A args) {
      runs.removeIf(run -> run.kind == RunKind.SET || !Objects.equals(run.getArgs(), args));
      pollers.removeIf(poller -> !Objects.equals(poller.args(), args));
      wasLatest = latest != null && Objects.equals(latest.getArgs(), args);
      return others.stream().noneMatch(other -> Objects.equals(other.args(), args));
    }

    boolean apply() {
      if (seen != changes || latest != machine.latest()) {
        return false;
      }
      Holder heir = holders.newest();
      boolean heirRuns = heir != null && (heir.dropped || wasLatest);
      boolean replaced = heirRuns || (latest != null && !wasLatest && latest.isLive());
      machine.abortAll(runs, replaced ? AbortReason.SUPERSEDED : AbortReason.REQUESTED, null);
      pollers.forEach(PollLoop::stop);
      if (latest != null && wasLatest) {
        latest.released = true;
      }
      if (heir != null && heirRuns) {
        admit(heir);
      }
      return true;
    }
  }
}
