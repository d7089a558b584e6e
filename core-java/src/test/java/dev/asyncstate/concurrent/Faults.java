package dev.asyncstate.concurrent;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Collects what goes wrong inside callbacks, where the library would catch an assertion. */
final class Faults {
  private final Queue<Throwable> found = new ConcurrentLinkedQueue<>();

  void add(Throwable fault) {
    found.add(fault);
  }

  void add(String fault) {
    add(new AssertionError(fault));
  }

  void assertNone() {
    Throwable first = found.peek();
    if (first != null) {
      throw new AssertionError(found.size() + " faults, first: " + first, first);
    }
  }
}
