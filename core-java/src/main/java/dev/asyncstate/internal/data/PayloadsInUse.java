package dev.asyncstate.internal.data;

import dev.asyncstate.internal.support.Roster;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The payloads that some source's latest run had, so that invalidating arguments can reach what
 * shows under an earlier one. Guarded by the monitor of the records.
 */
@SuppressWarnings("ReferenceEquality") // Comparing payloads would run user code.
public final class PayloadsInUse {
  private final Roster<Use> uses = new Roster<>();

  /** Sources mostly take the newest payload. Any other is just listed again. */
  public Use take(Map<String, Object> payload) {
    Use use = uses.newest();
    if (use == null || use.payload != payload) {
      use = new Use(payload);
      use.slot = uses.add(use);
    }
    use.count++;
    return use;
  }

  public void addOthersTo(List<Map<String, Object>> found, Map<String, Object> except) {
    for (Use use : uses.snapshot()) {
      if (use.payload != except) {
        found.add(use.payload);
      }
    }
  }

  static final class Use {
    final Map<String, Object> payload;
    private Roster.@Nullable Slot<Use> slot;
    private int count;

    private Use(Map<String, Object> payload) {
      this.payload = payload;
    }

    void release() {
      if (--count == 0) {
        Roster.Slot.leave(slot);
      }
    }
  }
}
