package dev.asyncstate;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A short lock under which no user code runs.
 *
 * <p>State changes inside {@link #transact}. Whatever may reach user code (producers, hooks,
 * listeners, the scheduler, even {@code equals}) is handed to {@link #later}, and the same thread
 * runs it, in order, once it has let go of the lock. Such an effect may begin a transaction of its
 * own; a transaction itself never does.
 */
class Monitor {
  final Environment environment;

  // Guarded by this. Few transactions have more than two effects, so the list is made on demand.
  private @Nullable Runnable firstEffect;
  private @Nullable Runnable secondEffect;
  private @Nullable List<Runnable> moreEffects;

  Monitor(Environment environment) {
    this.environment = environment;
  }

  final void transact(Runnable change) {
    Runnable first;
    Runnable second;
    List<Runnable> more;
    synchronized (this) {
      change.run();
      first = firstEffect;
      if (first == null) {
        return;
      }
      second = secondEffect;
      more = moreEffects;
      firstEffect = null;
      secondEffect = null;
      moreEffects = null;
    }
    environment.runSafely(first);
    if (second != null) {
      environment.runSafely(second);
    }
    if (more != null) {
      for (int i = 0; i < more.size(); i++) {
        environment.runSafely(more.get(i));
      }
    }
  }

  /** A transaction with an answer. */
  @SuppressWarnings({"unchecked", "NullAway"}) // It was a V going in.
  final <V extends @Nullable Object> V compute(Supplier<V> change) {
    @Nullable Object[] answer = new @Nullable Object[1];
    transact(() -> answer[0] = change.get());
    return (V) answer[0];
  }

  /** Runs the effect when the current transaction has let go of the lock. */
  final void later(Runnable effect) {
    assert Thread.holdsLock(this);
    if (firstEffect == null) {
      firstEffect = effect;
      return;
    }
    if (secondEffect == null) {
      secondEffect = effect;
      return;
    }
    if (moreEffects == null) {
      moreEffects = new ArrayList<>(2);
    }
    moreEffects.add(effect);
  }

  /** Makes the change in a transaction of its own after the delay. Call inside a transaction. */
  final Timer after(Duration delay, Runnable change) {
    Timer timer = new Timer(this, change);
    if (!Durations.isForever(delay)) {
      later(() -> timer.arm(delay));
    }
    return timer;
  }
}
