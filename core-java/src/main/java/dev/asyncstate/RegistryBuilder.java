package dev.asyncstate;

import dev.asyncstate.internal.support.Check;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Configures a {@link Registry}. By default it has no parent, no shared options and no failure
 * handler. For one thread at a time.
 */
public final class RegistryBuilder {
  final @Nullable Registry parent;
  Consumer<SourceBuilder<?, ?>> defaults = builder -> {};
  @Nullable BiConsumer<? super SourceKey<?, ?>, ? super Throwable> onFailure;
  boolean copyState;

  RegistryBuilder(@Nullable Registry parent) {
    this.parent = parent;
  }

  /** Adds options for every source. They are applied first, so a source's own options win. */
  public RegistryBuilder defaults(Consumer<SourceBuilder<?, ?>> options) {
    defaults = defaults.andThen(Check.notNull(options, "defaults"));
    return this;
  }

  /**
   * Adds an interceptor to every source, outside the source's own. Arguments and values that it
   * passes on must have that source's types.
   */
  @SuppressWarnings("unchecked") // As the Javadoc demands.
  public RegistryBuilder intercept(Interceptor<@Nullable Object, @Nullable Object> interceptor) {
    Check.notNull(interceptor, "interceptor");
    return defaults(
        builder ->
            ((SourceBuilder<@Nullable Object, @Nullable Object>) builder).intercept(interceptor));
  }

  /**
   * Sets the one handler that hears of every failed run, in any source or lane, once its retries
   * are spent. A call that several loads share counts once. {@link Source#runQuietly} opts out.
   */
  public RegistryBuilder onFailure(BiConsumer<? super SourceKey<?, ?>, ? super Throwable> handler) {
    onFailure = Check.notNull(handler, "onFailure");
    return this;
  }

  /**
   * Starts a scope's sources from the settled states that the parent has when the scope is built.
   * The values themselves are shared, so they must be immutable.
   */
  public RegistryBuilder copyParentState() {
    if (parent == null) {
      throw new IllegalStateException(
          "copyParentState needs a parent: start from registry.scopeBuilder()");
    }
    copyState = true;
    return this;
  }

  /** Makes the registry. */
  public Registry build() {
    Registry registry = new Registry(this);
    if (parent != null && copyState) {
      registry.hydrate(parent.snapshot());
    }
    return registry;
  }
}
