package dev.asyncstate;

import dev.asyncstate.internal.assembly.Assembly;
import dev.asyncstate.internal.assembly.Options;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.writes.Route;
import dev.asyncstate.internal.writes.Sender;
import dev.asyncstate.internal.writes.Target;
import dev.asyncstate.storage.Codec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One kind of write to a server, with the changes that it makes to some sources. Its state is that
 * of its latest send. Safe from any thread.
 *
 * @param <A> the arguments of a write
 * @param <R> the server's reply
 */
public final class Mutation<A extends @Nullable Object, R extends @Nullable Object>
    implements LiveState<AsyncState<A, R>>, AutoCloseable {
  final Source<A, R> source;
  private final Sender<A, R> sender;
  private final LiveState<List<A>> unconfirmed;
  private final @Nullable Outbox outbox;

  private Mutation(Source<A, R> source, Sender<A, R> sender, @Nullable Outbox outbox) {
    this.outbox = outbox;
    this.source = source;
    this.sender = sender;
    this.unconfirmed = sender.unconfirmed();
  }

  /** Starts the configuration of a mutation. */
  public static <A extends @Nullable Object, R extends @Nullable Object> Builder<A, R> builder() {
    return new Builder<>();
  }

  /**
   * Starts a mutation that sends with this function of its arguments and its {@linkplain
   * RunContext#getIdempotencyKey() idempotency key}. A method reference gives both types: {@code
   * Mutation.from(api::rename).build()}.
   */
  public static <A extends @Nullable Object, R extends @Nullable Object> Builder<A, R> from(
      BiFunction<A, String, ? extends CompletionStage<R>> send) {
    Check.notNull(send, "send function");
    return Mutation.<A, R>builder()
        .async(context -> send.apply(context.getArgs(), context.getIdempotencyKey()));
  }

  /**
   * Like {@link #from(BiFunction)}, with no idempotency key. A retry or an outbox may send a write
   * twice, so with those it must be harmless when repeated.
   */
  public static <A extends @Nullable Object, R extends @Nullable Object> Builder<A, R> from(
      Function<A, ? extends CompletionStage<R>> send) {
    Check.notNull(send, "send function");
    return Mutation.<A, R>builder().async(context -> send.apply(context.getArgs()));
  }

  /**
   * Shows the write's changes in all targets, and sends it. The run is never superseded or repeated
   * by a reload, and goes on if its caller stops waiting. {@link Run#abort()} gives it up. It fails
   * at once, with nothing shown, if a key function throws or its outbox cannot take it. {@link
   * Run#whenStored()} tells when its outbox has it on disk.
   */
  public Run<A, R> send(A args) {
    return sender.send(args);
  }

  /** Returns its name in its registry, or else in its outbox, or null if it has neither. */
  public @Nullable String getName() {
    return sender.name;
  }

  /** Returns the outbox that its writes go through, or null if there is none. */
  public @Nullable Outbox getOutbox() {
    return outbox;
  }

  /** Returns the arguments of the sends that have no outcome yet, oldest first, as they change. */
  public LiveState<List<A>> unconfirmed() {
    return unconfirmed;
  }

  /**
   * Hands the Success or Failure of each send to the handler once, as {@link Source#handleOutcomes}
   * does. That includes writes from before a restart. The first name also gets the last 1,000
   * outcomes that came before it. Where users are named, an outcome waits while the user who made
   * the write is away. That of a write made after a {@link Registry#clear()} and with no outbox,
   * such as a log-in, is for anybody.
   */
  public Subscription handleOutcomes(
      String name, Executor executor, Consumer<? super AsyncState<A, R>> handler) {
    return source.handleOutcomes(name, executor, handler);
  }

  @Override
  public AsyncState<A, R> getState() {
    return source.getState();
  }

  @Override
  public Subscription subscribe(Consumer<? super AsyncState<A, R>> listener) {
    return source.subscribe(listener);
  }

  @Override
  public Subscription subscribe(Executor executor, Consumer<? super AsyncState<A, R>> listener) {
    return source.subscribe(executor, listener);
  }

  /** Also fails, with an {@link AbortedException}, if the mutation is closed first. */
  @Override
  public CompletableFuture<AsyncState<A, R>> waitUntil(
      Predicate<? super AsyncState<A, R>> condition) {
    return source.waitUntil(condition);
  }

  /**
   * Gives up its writes, also those that its outbox has read, and shows Initial. To log out, clear
   * the registry or the outbox.
   */
  public void clear() {
    sender.clear();
  }

  /**
   * Aborts its runs, and takes their changes back. Writes in an outbox stay there, for the next
   * mutation of this name. Others may have reached the server, so their keys are invalidated.
   */
  @Override
  public void close() {
    sender.close();
  }

  /**
   * Makes something anew once a write has its reply.
   *
   * @param <A> the arguments of the write
   * @param <R> its reply
   * @param <V> a source's value, or the arguments of a write that waits
   */
  @FunctionalInterface
  public interface OnReply<
      A extends @Nullable Object, R extends @Nullable Object, V extends @Nullable Object> {
    /** Returns the value as it should be now. It must be pure, and harmless when repeated. */
    V apply(A args, R reply, V value);
  }

  /**
   * Configures a {@link Mutation}. It needs a producer. By default it changes no source, is not
   * retried and has no outbox. For one thread at a time.
   *
   * <p>A change is applied again to whatever a reload brings, which may already include it. So it
   * must be pure, and harmless when repeated: "add if absent", not "append". It is not called for a
   * key with no data, unless the source has an initial value, and applies under the payload that
   * its source had at the send.
   *
   * @param <A> the arguments of a write
   * @param <R> the server's reply
   */
  public static final class Builder<A extends @Nullable Object, R extends @Nullable Object> {
    private final SourceBuilder<A, R> sending = Source.<A, R>builder();
    private final List<Target<A, R, ?, ?>> targets = new ArrayList<>();
    private final List<Source<?, ?>> invalidated = new ArrayList<>();
    private final List<Route.Rewrite<A, R, ?>> rewrites = new ArrayList<>();
    private @Nullable Supplier<Route<A, R>> route;
    private @Nullable Outbox outbox;
    private @Nullable Registry registry;
    private String nameInRegistry = "";

    private Builder() {}

    /** Sets a producer that sends the write and returns a stage of the reply. */
    public Builder<A, R> async(Producer<A, R, ? extends CompletionStage<? extends R>> producer) {
      return sending(builder -> builder.async(producer));
    }

    /** Sets a producer that may block, on a shared pool of daemon threads. */
    public Builder<A, R> blocking(Producer<A, R, ? extends R> producer) {
      return sending(builder -> builder.blocking(producer));
    }

    /**
     * Sets how writes are sent, with a source's builder: any kind of producer, and what adapters
     * add. Options that are about reading, such as a cache or a debounce, are refused.
     */
    public Builder<A, R> sending(Consumer<SourceBuilder<A, R>> options) {
      Check.notNull(options, "sending options").accept(sending);
      return this;
    }

    /** Shows a change in the one key of the source that the function takes from the write. */
    public <K extends @Nullable Object, T extends @Nullable Object> Builder<A, R> optimistic(
        Source<K, T> source,
        Function<? super A, ? extends K> key,
        BiFunction<? super A, ? super T, ? extends T> change) {
      targets.add(
          new Target<A, R, K, T>(source, Check.notNull(key, "optimistic key"), change, null));
      return this;
    }

    /**
     * Shows a change in every key of the source, also in those that are only stored or that load
     * later.
     */
    public <K extends @Nullable Object, T extends @Nullable Object> Builder<A, R> optimistic(
        Source<K, T> source, BiFunction<? super A, ? super T, ? extends T> change) {
      targets.add(new Target<A, R, K, T>(source, null, change, null));
      return this;
    }

    /**
     * Shows a guess in one key, and on success makes the second change in its place, with no state
     * between the two. That one is given the value without the guess.
     */
    public <K extends @Nullable Object, T extends @Nullable Object> Builder<A, R> optimistic(
        Source<K, T> source,
        Function<? super A, ? extends K> key,
        BiFunction<? super A, ? super T, ? extends T> guess,
        OnReply<? super A, ? super R, T> confirmed) {
      targets.add(
          new Target<A, R, K, T>(
              source,
              Check.notNull(key, "optimistic key"),
              guess,
              Check.notNull(confirmed, "optimistic reply")));
      return this;
    }

    /**
     * The same in every key: a row with a temporary id, say, and then the server's row. Once the
     * write may have reached the server, reloads of those keys wait for its end, since they might
     * bring the real row to stand beside the guess.
     */
    public <K extends @Nullable Object, T extends @Nullable Object> Builder<A, R> optimistic(
        Source<K, T> source,
        BiFunction<? super A, ? super T, ? extends T> guess,
        OnReply<? super A, ? super R, T> confirmed) {
      targets.add(
          new Target<A, R, K, T>(
              source, null, guess, Check.notNull(confirmed, "optimistic reply")));
      return this;
    }

    /**
     * Says that a write creates an item of this source, which has a temporary key until the reply
     * gives the real one. The producer is not called for the temporary key: its runs wait.
     *
     * <p>On success the source that {@link Source#of} gives for the temporary key goes on to the
     * real key, with its subscribers, pollers and placeholder. Any other run of the temporary key
     * fails with a {@link java.util.NoSuchElementException}, and so do all if the write fails. That
     * holds for the last 1,000 writes of this process.
     *
     * @throws IllegalArgumentException if the source has no cache
     */
    public <K extends @Nullable Object, T extends @Nullable Object> Builder<A, R> redirects(
        Source<K, T> source,
        Function<? super A, ? extends K> temporaryKey,
        Function<? super R, ? extends K> realKey) {
      targets.add(
          Target.<A, R, K, T>redirecting(
              Check.notNull(source, "redirects source"),
              Check.notNull(temporaryKey, "redirects temporary key"),
              Check.notNull(realKey, "redirects real key")));
      return this;
    }

    /** Invalidates the sources when a write has succeeded, or its fate is unknown. */
    public Builder<A, R> invalidates(Source<?, ?>... sources) {
      for (Source<?, ?> source : sources) {
        invalidated.add(Check.notNull(source, "invalidates"));
      }
      return this;
    }

    /**
     * Makes writes durable. The outbox then does the retrying and the waiting for the network.
     *
     * @param name tells this mutation's stored writes from others, so it must never change
     * @param codec turns the arguments into bytes, on the thread that sends
     */
    public Builder<A, R> outbox(Outbox outbox, String name, Codec<A> codec) {
      Check.notNull(outbox, "outbox");
      Check.notNull(codec, "outbox codec");
      if (Check.notNull(name, "outbox name").isEmpty()) {
        throw new IllegalArgumentException("outbox name must not be empty");
      }
      this.outbox = outbox;
      route = () -> new Route<>(outbox.queue, name, codec, new ArrayList<>(rewrites));
      return this;
    }

    /**
     * Lets a reply rewrite the waiting writes of another mutation in the same outbox: a real id for
     * a temporary one, say. The last 1,000 replies also rewrite writes that are made later, so the
     * function must return as it is whatever does not name the temporary id.
     */
    public <B extends @Nullable Object> Builder<A, R> rewrites(
        Mutation<B, ?> other, OnReply<? super A, ? super R, B> rewrite) {
      Route<B, ?> theirs = Check.notNull(other, "rewrites mutation").sender.route;
      if (theirs == null) {
        throw new IllegalArgumentException(
            "rewrites needs a mutation with an outbox, as no other has writes that wait");
      }
      rewrites.add(new Route.Rewrite<A, R, B>(theirs, Check.notNull(rewrite, "rewrites")));
      return this;
    }

    /** Like {@link #rewrites(Mutation, OnReply)}, for this mutation's own writes. */
    public Builder<A, R> rewrites(OnReply<? super A, ? super R, A> rewrite) {
      rewrites.add(new Route.Rewrite<A, R, A>(null, Check.notNull(rewrite, "rewrites")));
      return this;
    }

    /**
     * Gives the mutation the registry's interceptors, scheduler and handlers, and has the registry
     * clear it, close it and switch its user, with its outbox, which starts if the registry has a
     * user. Its failure handler and its run events know the mutation by this name.
     */
    public Builder<A, R> registry(Registry registry, String name) {
      this.nameInRegistry = SourceKey.of(name).getName();
      this.registry = Check.notNull(registry, "registry");
      return this;
    }

    /**
     * Sends again after a failure, with the same idempotency key. It stops once the user is another
     * or, where none was named, a payload of its sources has changed. An outbox has a policy of its
     * own.
     */
    public Builder<A, R> retry(RetryPolicy policy) {
      return sending(builder -> builder.retry(policy));
    }

    /**
     * Limits each attempt. A write that ends by this may have reached the server, so its keys are
     * invalidated.
     */
    public Builder<A, R> timeout(Duration limit) {
      return sending(builder -> builder.timeout(limit));
    }

    /**
     * Makes each attempt wait until the signal is on, with its changes shown. The write does not
     * outlast the process: for that, use an outbox, which has a signal of its own.
     */
    public Builder<A, R> waitWhileOffline(Signal online) {
      return sending(builder -> builder.waitWhileOffline(online));
    }

    /** Adds an interceptor around each attempt. */
    public Builder<A, R> intercept(Interceptor<A, R> interceptor) {
      return sending(builder -> builder.intercept(interceptor));
    }

    /** Sets the clocks and timers. Tests pass a {@code VirtualTime}. */
    public Builder<A, R> scheduler(Scheduler scheduler) {
      return sending(builder -> builder.scheduler(scheduler));
    }

    /** Sets the handler for whatever a listener or a hook throws. The default logs a warning. */
    public Builder<A, R> onUncaught(Consumer<? super Throwable> handler) {
      return sending(builder -> builder.onUncaught(handler));
    }

    /** Makes the mutation. */
    public Mutation<A, R> build() {
      Options<A, R> options = sending.draft.copy();
      Route<A, R> way = route == null ? null : route.get();
      refuseMeaningless(options, way);
      options.producer = Sender.forSameUser(Objects.requireNonNull(options.producer));
      if (registry != null) {
        registry.share(nameInRegistry, options);
      }
      Source<A, R> source = Assembly.source(options.freeze());
      Sender<A, R> sender =
          new Sender<>(source.machine, new ArrayList<>(targets), new ArrayList<>(invalidated), way);
      Mutation<A, R> mutation = new Mutation<>(source, sender, outbox);
      sender.mutation = mutation;
      sender.name = registry != null ? nameInRegistry : way != null ? way.name : null;
      try {
        sender.open();
      } catch (IllegalStateException nameTaken) {
        source.close();
        throw nameTaken;
      }
      if (registry != null) {
        source.onClose(registry.join(Objects.requireNonNull(nameInRegistry), sender));
      }
      return mutation;
    }

    private void refuseMeaningless(Options<A, R> options, @Nullable Route<A, R> way) {
      if (options.producer == null) {
        throw new IllegalStateException("A mutation needs a producer: async or blocking");
      }
      String forReading = options.nameAnOptionForReading();
      if (forReading != null) {
        throw new IllegalStateException(
            forReading + " cannot apply to a mutation, whose every send goes out once");
      }
      if (way != null && (options.retry != null || options.online != null)) {
        throw new IllegalStateException(
            "With an outbox, set retry and waitWhileOffline on the outbox");
      }
      for (Route.Rewrite<A, R, ?> rewrite : rewrites) {
        if (way == null || (rewrite.of != null && rewrite.of.outbox != way.outbox)) {
          throw new IllegalStateException("rewrites needs both mutations to have the same outbox");
        }
      }
    }
  }
}
