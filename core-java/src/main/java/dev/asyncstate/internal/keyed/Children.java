package dev.asyncstate.internal.keyed;

import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the lanes and bound sources of a root, with the root's units. Call outside the lock. */
public interface Children<A extends @Nullable Object, T extends @Nullable Object> {
  /** The extension that the function gives is attached before any other. */
  Machine<A, T> lane(Function<Machine<A, T>, Extension<A, T>> first);

  Machine<A, T> boundTo(A args, Function<Machine<A, T>, Extension<A, T>> first);

  int maxIdleLanes();

  Duration laneIdleFor();

  /** Returns whether the options already end a source's work when its subscribers have gone. */
  boolean stopsWhenUnobserved();
}
