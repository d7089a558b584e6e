package dev.asyncstate.internal.keyed;

import dev.asyncstate.internal.machine.Extension;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Payloads;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives a source another payload. Call inside a transaction, for a source with no parent. */
public final class PayloadChange {
  private PayloadChange() {}

  public static <A extends @Nullable Object, T extends @Nullable Object> void set(
      Machine<A, T> root, Map<String, Object> payload) {
    root.payload = payload;
    root.tell(Extension::onPayloadChanged);
    Viewer<A, T> viewer = Viewer.find(root);
    if (viewer != null) {
      viewer.records.revise();
    }
  }

  /** Also drops, in this transaction, all that it and its children show or load. */
  public static <A extends @Nullable Object, T extends @Nullable Object> void setUser(
      Machine<A, T> root, String user) {
    set(root, Payloads.withUser(root.payload(), user));
    root.startOver();
    Viewer<A, T> viewer = Viewer.find(root);
    Supplier<A> initialArgs = viewer == null ? null : viewer.records.options.initialArgs;
    if (viewer != null && initialArgs != null) {
      root.monitor.later(() -> InitialValue.follow(viewer, initialArgs.get()));
    }
  }
}
