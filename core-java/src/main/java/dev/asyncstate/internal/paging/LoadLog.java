package dev.asyncstate.internal.paging;

import dev.asyncstate.Pager;
import dev.asyncstate.internal.keyed.Viewer;
import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which kind of load led to each of a source's recent states, for listeners that hear of
 * a state later. Written under the machine's lock, and read without it.
 */
public final class LoadLog<A extends @Nullable Object, T extends @Nullable Object>
    implements Extension<A, T> {
  private static final int LIMIT = 64;

  /** The newest first. */
  private volatile List<Turn> turns = Collections.emptyList();

  private LoadLog() {}

  /** Call outside the lock. */
  public static <A extends @Nullable Object, T extends @Nullable Object> LoadLog<A, T> of(
      Machine<A, T> machine) {
    return machine.monitor.compute(
        () -> {
          Viewer.of(machine);
          return machine.<LoadLog<A, T>>unit(LoadLog.class, LoadLog::new);
        });
  }

  public Pager.Load loadOf(long version) {
    for (Turn turn : turns) {
      if (version > turn.afterVersion) {
        return turn.load;
      }
    }
    return Pager.Load.REFRESH;
  }

  @Override
  public void onRunStarted(RunState<A, T> run) {
    Pager.Load load = PageRequest.of(run).load;
    if (load != loadOf(Long.MAX_VALUE)) {
      List<Turn> longer = new ArrayList<>();
      longer.add(new Turn(run.machine.state().getVersion(), load));
      longer.addAll(turns.subList(0, Math.min(turns.size(), LIMIT - 1)));
      turns = longer;
    }
  }

  private static final class Turn {
    final long afterVersion;
    final Pager.Load load;

    Turn(long afterVersion, Pager.Load load) {
      this.afterVersion = afterVersion;
      this.load = load;
    }
  }
}
