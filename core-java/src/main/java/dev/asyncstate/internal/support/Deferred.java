package dev.asyncstate.internal.support;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Data that user code has yet to compute. The machine passes it from state to state unopened, so
 * that code never runs under a lock. The first reader computes it. Others wait, but not for long,
 * as that code may be waiting for them. They then compute it too, and the first result stands for
 * all.
 */
public final class Deferred {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private volatile @Nullable Supplier<? extends @Nullable Object> recipe;
  private @Nullable Object value;

  // Guarded by this.
  private @Nullable List<Thread> computing;
  private boolean awaited;

  public Deferred(Supplier<? extends @Nullable Object> recipe) {
    this.recipe = recipe;
  }

  /** Opens raw data, which is either a value or a {@code Deferred}. */
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals",
    "NullAway"
  }) // It was a T going in.
  public static <T extends @Nullable Object> T resolve(@Nullable Object rawData) {
    return (T) (rawData instanceof Deferred deferred ? deferred.get() : rawData);
  }

  /** Gives back its type to a value that was kept as an object, and is no {@code Deferred}. */
  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals",
    "NullAway"
  }) // It was a T going in.
  public static <T extends @Nullable Object> T cast(@Nullable Object value) {
    return (T) value;
  }

  /** Computes the value now, which lets go of whatever the recipe holds. */
  public void force() {
    var unused = get();
  }

  private @Nullable Object get() {
    var due = recipe == null ? null : claim();
    if (due != null) {
      try {
        settle(due.get());
      } catch (Throwable error) {
        giveUp();
        throw error;
      }
    }
    return value;
  }

  /** Returns the recipe for this thread to follow, or null if the value is there. */
  private synchronized @Nullable Supplier<? extends @Nullable Object> claim() {
    if (computing != null) {
      if (computing.contains(Thread.currentThread())) {
        throw new ReadsItself();
      }
      awaitOthers();
    }
    if (recipe != null) {
      computing = computing == null ? new ArrayList<>(1) : computing;
      computing.add(Thread.currentThread());
    }
    return recipe;
  }

  private synchronized void awaitOthers() {
    awaited = true;
    boolean interrupted = false;
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    while (recipe != null && deadline - System.nanoTime() > 0) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      } catch (InterruptedException interrupt) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void settle(@Nullable Object result) {
    if (recipe != null) {
      value = result;
      recipe = null;
      computing = null;
      if (awaited) {
        notifyAll();
      }
    }
  }

  private synchronized void giveUp() {
    if (computing != null) {
      computing.remove(Thread.currentThread());
    }
  }

  /** Thrown at code that asks for the very data that it is computing. */
  public static final class ReadsItself extends IllegalStateException {
    private static final long serialVersionUID = 1;

    ReadsItself() {
      super(
          "An optimistic change or a lazy initial value read the data of its own source, which it"
              + " is still computing. A change gets the current data as its argument.");
    }
  }
}
