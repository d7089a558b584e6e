package dev.asyncstate.internal.support;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Data that user code has yet to compute. The machine passes it from state to state unopened, so
 * that code never runs under a source's lock; the first reader computes it, once.
 */
public final class Deferred {
  private volatile @Nullable Supplier<? extends @Nullable Object> recipe;
  private @Nullable Object value;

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
    if (recipe != null) {
      synchronized (this) {
        var due = recipe;
        if (due != null) {
          value = due.get();
          recipe = null;
        }
      }
    }
    return value;
  }
}
