package dev.asyncstate;

/** Something registered that can be withdrawn: a listener, a callback or a timer. */
@FunctionalInterface
public interface Subscription extends AutoCloseable {
  /** Withdraws it. Safe from any thread, and harmless when repeated. */
  @Override
  void close();
}
