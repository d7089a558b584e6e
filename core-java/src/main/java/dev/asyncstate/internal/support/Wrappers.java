package dev.asyncstate.internal.support;

import org.jspecify.annotations.Nullable;

/**
 * Finds the library's own object behind a user's wrapper. Kotlin's {@code by} passes on no default
 * method, and nor does a wrapper that is older than the method. So a default calls a released
 * method that every wrapper passes on and that no plain run needs, and the object there names
 * itself.
 */
public final class Wrappers {
  /** Set while this thread is looking. */
  private static final ThreadLocal<@Nullable Search> SEARCH = new ThreadLocal<>();

  private Wrappers() {}

  /** Returns what the call reached, or null for a fake that wraps nothing. Runs user code. */
  public static <W> @Nullable W behind(Class<W> type, Runnable passedOn) {
    Search outer = SEARCH.get();
    Search search = new Search(type);
    SEARCH.set(search);
    try {
      passedOn.run();
    } catch (VirtualMachineError fatal) {
      throw fatal;
    } catch (RuntimeException | Error notImplemented) {
      // A fake need not have the method, and Kotlin's TODO() throws an Error.
    } finally {
      SEARCH.set(outer);
    }
    return type.cast(search.found);
  }

  /** Returns whether this thread was only looking for the object, which it has now. */
  public static boolean reveal(Object wrapped) {
    Search search = SEARCH.get();
    if (search == null || search.found != null || !search.type.isInstance(wrapped)) {
      return false;
    }
    search.found = wrapped;
    return true;
  }

  private static final class Search {
    final Class<?> type;
    @Nullable Object found;

    Search(Class<?> type) {
      this.type = type;
    }
  }
}
