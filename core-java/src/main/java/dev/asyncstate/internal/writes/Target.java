package dev.asyncstate.internal.writes;

import dev.asyncstate.Mutation;
import dev.asyncstate.Source;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.KeyRecord;
import dev.asyncstate.internal.data.Layer;
import dev.asyncstate.internal.data.Records;
import dev.asyncstate.internal.keyed.Viewer;
import dev.asyncstate.internal.machine.Bridge;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.support.Deferred;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One source that a mutation changes, in one key or in every key. Call outside any lock.
 *
 * @param <A> the mutation's arguments
 * @param <R> its reply
 * @param <K> the source's arguments
 * @param <T> the source's value
 */
public final class Target<
    A extends @Nullable Object,
    R extends @Nullable Object,
    K extends @Nullable Object,
    T extends @Nullable Object> {
  public final Machine<K, T> machine;
  private final @Nullable Function<? super A, ? extends K> key;
  private final BiFunction<? super A, ? super T, ? extends T> change;
  private final Mutation.@Nullable OnReply<? super A, ? super R, T> onReply;

  /** Null unless its key is a temporary one. Set before any write. */
  private @Nullable Redirects<R, K> redirects;

  /** With no key function it changes every key. */
  public Target(
      Source<K, T> source,
      @Nullable Function<? super A, ? extends K> key,
      BiFunction<? super A, ? super T, ? extends T> change,
      Mutation.@Nullable OnReply<? super A, ? super R, T> onReply) {
    Machine<K, T> given = Bridge.get().machineOf(Check.notNull(source, "optimistic source"));
    if (given.root != given) {
      throw new IllegalArgumentException(
          "A mutation changes keys and not screens: give it the parent source, and a key function for one key");
    }
    if (given.options.pipeline == null && !keepsValues(given)) {
      throw new IllegalArgumentException(
          "A mutation changes keys, and a source with no producer and no cache has none: use updateOptimistically");
    }
    this.machine = given;
    this.key = key;
    this.change = Check.notNull(change, "optimistic change");
    this.onReply = onReply;
    if (onReply != null) {
      given.monitor.transact(() -> Viewer.of(given).records.layers.guesses.expected = true);
    }
  }

  /** Returns a target that changes no data, and whose key stands for the one in the reply. */
  public static <
          A extends @Nullable Object,
          R extends @Nullable Object,
          K extends @Nullable Object,
          T extends @Nullable Object>
      Target<A, R, K, T> redirecting(
          Source<K, T> source,
          Function<? super A, ? extends K> temporary,
          Function<? super R, ? extends K> real) {
    Target<A, R, K, T> target =
        new Target<A, R, K, T>(source, temporary, (args, data) -> data, null);
    if (!keepsValues(target.machine)) {
      throw new IllegalArgumentException(
          "redirects needs a source with a cache, as that is where a key is known");
    }
    target.redirects = new Redirects<R, K>(target.machine, real);
    return target;
  }

  private static <K extends @Nullable Object, T extends @Nullable Object> boolean keepsValues(
      Machine<K, T> machine) {
    Viewer<K, T> viewer = Viewer.find(machine);
    return viewer != null && viewer.records.options.keepsValues();
  }

  /** Runs the key function, whose error is the caller's. Nothing shows yet. */
  public Guess guess(@Nullable String name, A args, Map<String, Object> payload, boolean durable) {
    return new Guess(name, args, payload, durable);
  }

  /** The change that one write makes here. */
  final class Guess {
    private final Records<K, T> records = machine.monitor.compute(() -> Viewer.of(machine).records);
    private final Map<String, Object> payload;
    private final boolean durable;
    private final @Nullable String name;
    private final int clears = machine.clearCount();
    private final Layer<K> layer;
    private final @Nullable K sourceArgs;
    private final @Nullable Object id;

    /** If set, it stands in place of the layer. */
    private final Redirects<R, K>.@Nullable Creation creation;

    private Guess(@Nullable String name, A args, Map<String, Object> payload, boolean durable) {
      this.payload = payload;
      this.durable = durable;
      layer = new Layer<>(changeFor(args), null, false);
      layer.durable = durable;
      this.name = name;
      layer.label = new Layer.Label(name, args);
      sourceArgs = key == null ? null : key.apply(args);
      id = key == null ? null : records.index.idOf(Deferred.<K>cast(sourceArgs), payload);
      creation =
          redirects == null || id == null
              ? null
              : redirects.new Creation(Deferred.<K>cast(sourceArgs), id, payload);
      if (key == null) {
        Predicate<Object> isOurs = records.index.under(payload);
        layer.everyKey =
            value ->
                value.payload != null
                    ? payload.equals(value.payload)
                    : value instanceof Entry<K> entry
                        && entry.storedKey != null
                        && isOurs.test(entry.storedKey);
      }
    }

    private UnaryOperator<@Nullable Object> changeFor(A args) {
      return data -> data == null ? null : change.apply(args, Deferred.<T>cast(data));
    }

    void show(Changes changes) {
      show(null, changes);
    }

    private void show(@Nullable Layer<K> replaced, Changes changes) {
      if (key == null) {
        changes.addEffects(
            records.monitor.prepare(
                () -> unlessCleared(() -> records.layers.addToEveryKey(layer))));
      } else {
        changes.addEffects(
            records.index.prepare(
                Deferred.<K>cast(sourceArgs),
                payload,
                record -> unlessCleared(() -> showIn(record, replaced))));
      }
    }

    private void showIn(KeyRecord<K> record, @Nullable Layer<K> replaced) {
      if (creation != null) {
        creation.open(record);
      } else if (replaced != null) {
        records.layers.addInPlaceOf(replaced, record, layer);
      } else {
        records.layers.add(record, layer);
      }
    }

    private void unlessCleared(Runnable add) {
      if (clears == machine.clearCount()) {
        add.run();
      }
    }

    void setSent(boolean sending, Changes changes) {
      if (onReply != null) {
        changes.add(records, () -> records.layers.guesses.setSent(layer, sending));
      }
    }

    /**
     * Returns the guess for the write's new arguments, which is this one if it keeps its key and
     * its place.
     */
    Guess rewrite(A args, boolean toTop, Changes changes) {
      Guess next = new Guess(name, args, payload, durable);
      if ((!toTop && Objects.equals(id, next.id)) || clears != next.clears) {
        layer.label = next.layer.label;
        changes.alter(records, () -> records.layers.alter(layer, changeFor(args)));
        return this;
      }
      next.show(toTop ? null : layer, changes);
      remove(false, null, changes);
      return next;
    }

    void confirm(A args, R reply, Changes changes) {
      if (creation != null) {
        creation.confirm(reply, changes);
        return;
      }
      Mutation.OnReply<? super A, ? super R, T> settle = onReply;
      if (settle != null) {
        changes.alter(
            records,
            () ->
                records.layers.alter(
                    layer,
                    data ->
                        data == null ? null : settle.apply(args, reply, Deferred.<T>cast(data))));
      }
      changes.add(records, () -> records.layers.confirm(layer));
    }

    void remove(boolean fateUnknown, @Nullable Throwable error, Changes changes) {
      if (creation != null) {
        creation.fail(error, changes);
      } else {
        changes.add(records, () -> records.layers.remove(layer, fateUnknown));
      }
    }

    /** The write stays in its outbox, and will show again. */
    void putOff(OutboxQueue outbox, String writeKey, Changes changes) {
      if (creation != null) {
        creation.putOff(outbox, writeKey, changes);
      } else {
        remove(false, null, changes);
      }
    }

    /** A clear took the layer, so what has been loaded since may lack the write. */
    void invalidateIfCleared() {
      if (clears != machine.clearCount()) {
        records.monitor.transact(records::invalidateLoaded);
      }
    }
  }

  /**
   * Returns a future of the source's storage or truth having all that is confirmed. It never fails.
   */
  CompletableFuture<Boolean> flush() {
    Viewer<K, T> viewer = Viewer.find(machine);
    return viewer == null
        ? CompletableFuture.completedFuture(true)
        : viewer.records.flush().handle((unused, reported) -> true);
  }
}
