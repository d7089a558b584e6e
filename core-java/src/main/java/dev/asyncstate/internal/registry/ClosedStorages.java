package dev.asyncstate.internal.registry;

import dev.asyncstate.Source;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.keyed.Viewer;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Member;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a log-out cannot erase: the storages of sources and outboxes that have been closed and have
 * no successor. Those may be in other hands by now, or their database closed. Call outside any
 * lock.
 */
public final class ClosedStorages {
  private static final int NAMES_IN_A_MESSAGE = 50;

  private final Environment environment;
  private final Set<String> sources = ConcurrentHashMap.newKeySet();

  /** Whether the latest outbox of each mutation's name is closed or closing. */
  private final ConcurrentHashMap<String, BooleanSupplier> outboxes = new ConcurrentHashMap<>();

  public ClosedStorages(Environment environment) {
    this.environment = environment;
  }

  public <A extends @Nullable Object, T extends @Nullable Object> void watch(
      String name, Source<A, T> source) {
    Viewer<A, T> viewer = Viewer.find(Bridge.get().machineOf(source));
    if (viewer != null && viewer.records.backing != null) {
      sources.remove(name);
      source.onClose(() -> sources.add(name));
    }
  }

  public void watch(String mutation, Member.@Nullable Outgoing outbox) {
    if (outbox != null) {
      BooleanSupplier asking = outbox::isClosing;
      outboxes.put(mutation, asking);
      // A closed outbox still holds its writes, and must be let go.
      var unused =
          outbox
              .whenClosed()
              .whenComplete((done, error) -> outboxes.replace(mutation, asking, () -> true));
    }
  }

  public void reportUnerased() {
    Set<String> names = new TreeSet<>(sources);
    outboxes.forEach(
        (name, closing) -> {
          if (closing.getAsBoolean()) {
            names.add(name);
          }
        });
    if (!names.isEmpty()) {
      environment.report(
          new IllegalStateException(
              "clear has not erased what these have stored, as they are closed: "
                  + names.stream().limit(NAMES_IN_A_MESSAGE).collect(Collectors.toList())
                  + ". Clear the registry before closing it or cancelling their scope"));
    }
  }
}
