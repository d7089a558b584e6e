package dev.asyncstate.internal.registry;

import dev.asyncstate.Source;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.Member;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Closes a registry in the order that loses nothing, and waits for all that has yet to be stored.
 * That includes what was closed a moment before without waiting, as the end of a scope does.
 */
public final class Shutdown {
  private final Directory directory;
  private final Set<Source<?, ?>> storing = ConcurrentHashMap.newKeySet();

  public Shutdown(Directory directory) {
    this.directory = directory;
  }

  /** Call only for a source that has a storage or a source of truth. */
  public void add(Source<?, ?> source) {
    storing.add(source);
    source.onClose(
        () -> {
          var unused = source.closeAsync().whenComplete((done, error) -> storing.remove(source));
        });
  }

  /** An outbox deletes a write only once the sources have stored its reply, so it goes first. */
  public void run() {
    for (Source<?, ?> source : directory.listing.getState().values()) {
      Machine<?, ?> machine = Bridge.get().machineOf(source);
      machine.monitor.transact(() -> machine.closing = true);
    }
    directory.outboxes.forEach(Member.Outgoing::close);
    Source<?, ?>[] closedBefore = storing.stream().filter(Source::isClosed).toArray(Source[]::new);
    directory.close();
    for (Source<?, ?> source : closedBefore) {
      source.close();
    }
  }
}
