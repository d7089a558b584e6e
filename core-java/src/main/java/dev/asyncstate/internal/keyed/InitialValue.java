package dev.asyncstate.internal.keyed;

import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.data.Unread;
import dev.asyncstate.internal.machine.Machine;
import org.jspecify.annotations.Nullable;

/** Shows a restored entry as a source's initial value. */
public final class InitialValue {
  private InitialValue() {}

  /** Call outside the lock, before the storage is read. */
  public static <A extends @Nullable Object, T extends @Nullable Object> void follow(
      Viewer<A, T> viewer, A args) {
    Machine<A, T> machine = viewer.machine;
    Records<A, T> records = viewer.records;
    int clears = machine.clearCount();
    records.index.with(
        args,
        machine.payload(),
        record -> {
          Runnable seed =
              () -> {
                Entry<A> entry = record.entry;
                if (entry != null
                    && clears == machine.clearCount()
                    && !machine.confirmed().isLoaded()) {
                  viewer.seed(record, entry);
                }
              };
          Unread<A> unread = records.unread(record);
          if (unread == null) {
            seed.run();
          } else {
            unread.waiting.add(seed);
          }
        });
  }
}
