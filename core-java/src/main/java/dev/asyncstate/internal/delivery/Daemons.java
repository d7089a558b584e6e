package dev.asyncstate.internal.delivery;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes threads that serve every caller, and so take nothing from the one that starts them. */
final class Daemons implements ThreadFactory {
  private final String role;
  private final AtomicInteger count = new AtomicInteger();

  Daemons(String role) {
    this.role = role;
  }

  @Override
  @SuppressWarnings("ThreadPriorityCheck") // It only undoes what was inherited.
  public Thread newThread(Runnable task) {
    Thread thread = withoutThreadLocals(task, "asyncstate-" + role + "-" + count.incrementAndGet());
    thread.setDaemon(true);
    thread.setPriority(Thread.NORM_PRIORITY);
    thread.setContextClassLoader(Daemons.class.getClassLoader());
    return thread;
  }

  private static Thread withoutThreadLocals(Runnable task, String name) {
    try {
      return Thread.class
          .getConstructor(
              ThreadGroup.class, Runnable.class, String.class, long.class, boolean.class)
          .newInstance(null, task, name, 0L, false);
    } catch (ReflectiveOperationException olderAndroid) {
      return new Thread(task, name);
    }
  }
}
