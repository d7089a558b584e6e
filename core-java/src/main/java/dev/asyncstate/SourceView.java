package dev.asyncstate;

import dev.asyncstate.internal.support.Check;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One part of a source's value, to read and write on its own. Subscribers hear only when that part
 * changes. It is null while the whole is null. Safe from any thread.
 *
 * @param <P> the part
 */
public final class SourceView<P extends @Nullable Object> implements LiveState<@Nullable P> {
  final LiveState<@Nullable P> part;
  private final Writer<P> writer;

  private SourceView(LiveState<@Nullable P> part, Writer<P> writer) {
    this.part = part;
    this.writer = writer;
  }

  static <W extends @Nullable Object, P extends @Nullable Object> SourceView<P> of(
      LiveState<@Nullable W> whole,
      Writer<W> wholeWriter,
      Function<? super W, ? extends P> getter,
      BiFunction<? super W, ? super P, ? extends W> setter) {
    Check.notNull(getter, "view getter");
    Check.notNull(setter, "view setter");
    return new SourceView<P>(
        whole.<@Nullable P>select(value -> value == null ? null : getter.apply(value)),
        change ->
            wholeWriter.update(
                value -> {
                  if (value == null) {
                    throw new IllegalStateException(
                        "A view cannot be written while the value around it is null");
                  }
                  return setter.apply(value, change.apply(getter.apply(value)));
                }));
  }

  /** Replaces the part, through {@link Source#update}. */
  public void set(P value) {
    update(unused -> value);
  }

  /** Replaces the part with a function of it, atomically, through {@link Source#update}. */
  public void update(Function<@Nullable P, ? extends P> next) {
    Check.notNull(next, "update function");
    writer.update(next);
  }

  /** Returns a view of a part of this part. See {@link Source#view}. */
  public <Q extends @Nullable Object> SourceView<Q> view(
      Function<? super P, ? extends Q> getter,
      BiFunction<? super P, ? super Q, ? extends P> setter) {
    return SourceView.<P, Q>of(part, writer, getter, setter);
  }

  @Override
  public @Nullable P getState() {
    return part.getState();
  }

  @Override
  public Subscription subscribe(Consumer<? super @Nullable P> listener) {
    return part.subscribe(listener);
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super @Nullable P> listener) {
    return part.subscribe(executor, listener);
  }

  @Override
  @SuppressWarnings("NullAway") // It loses the @Nullable of the part's type argument.
  public CompletableFuture<@Nullable P> waitUntil(Predicate<? super @Nullable P> condition) {
    return part.waitUntil(condition);
  }

  interface Writer<V extends @Nullable Object> {
    void update(Function<@Nullable V, ? extends V> next);
  }
}
