package dev.asyncstate;

import dev.asyncstate.internal.assembly.Assembly;
import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.internal.delivery.SystemScheduler;
import dev.asyncstate.internal.storage.StorageUsers;
import dev.asyncstate.internal.support.Check;
import dev.asyncstate.internal.writes.OutboxOptions;
import dev.asyncstate.internal.writes.OutboxQueue;
import dev.asyncstate.storage.Storage;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the writes of some {@link Mutation}s in a storage, and sends them one at a time, in order,
 * across failures, time offline and restarts. Delivery is at least once: give the server each
 * write's {@linkplain RunContext#getIdempotencyKey() idempotency key}, so that it can ignore a
 * repeat. Build the outbox, then its mutations, and then call {@link #start()}. Safe from any
 * thread.
 */
public final class Outbox implements AutoCloseable {
  final OutboxQueue queue;

  /** Holds the hooks, so that they act as a source's do. */
  private final Source<?, ?> life;

  private Outbox(OutboxQueue queue) {
    this.queue = queue;
    this.life = Assembly.bare(queue.options.environment);
    var unused = queue.whenClosed().whenComplete((done, error) -> life.close());
  }

  /**
   * Starts the configuration of an outbox on a storage of its own, which the library's daemon
   * threads call.
   */
  public static Builder builder(Storage storage) {
    return builder(storage, SystemScheduler.WORKERS);
  }

  /** Like {@link #builder(Storage)}, with the executor that calls the storage. */
  public static Builder builder(Storage storage, Executor storageExecutor) {
    return new Builder(
        Check.notNull(storage, "storage"), Check.notNull(storageExecutor, "storage executor"));
  }

  /**
   * Shows the stored writes again, and begins to send. A write's user is taken to be the payload of
   * its mutation's sources: while that is another, the write waits.
   *
   * @return a future that completes when the stored writes show. Wait for it before the first
   *     frame.
   */
  public CompletableFuture<@Nullable Void> start() {
    return queue.start(null);
  }

  /**
   * Like {@link #start()}, for this user, whatever the payloads. Call it again to switch: other
   * users' writes are then hidden and kept, and go on when they return. Producers find the name in
   * {@link RunContext#getRunUser()}. {@link Registry#switchUser} does this and turns the sources
   * too.
   */
  public CompletableFuture<@Nullable Void> start(String user) {
    return queue.start(Check.notNull(user, "user"));
  }

  /** Returns the writes that it holds, in order, as they change. */
  public LiveState<List<Write>> writes() {
    return queue.writes();
  }

  /**
   * Forgets every write of every user, as at a log-out. Their runs are aborted and their changes
   * removed at once. The future completes when the storage has been erased.
   */
  public CompletableFuture<@Nullable Void> clear() {
    CompletableFuture<@Nullable Void> erased = new CompletableFuture<>();
    queue.prepareClear(erased).run();
    return erased;
  }

  /**
   * Stops sending and closes its mutations. The writes stay stored for the next start. It blocks
   * until they are, for up to ten seconds. Close it before the sources that its mutations change,
   * as {@link Registry#close()} does.
   */
  @Override
  public void close() {
    queue.close();
  }

  /** Like {@link #close()}, but never blocks. */
  public CompletableFuture<@Nullable Void> closeAsync() {
    return queue.closeAsync();
  }

  /**
   * Closes the hook when the outbox is closed and its storage has had its last call; at once if
   * that is past. Closing the result takes the hook back.
   */
  public Subscription onClose(AutoCloseable hook) {
    return life.onClose(hook);
  }

  /** Where a write stands. */
  public enum Status {
    /** It waits for its turn, for the network, or for its next attempt. */
    WAITING,
    /** A request is under way. */
    SENDING,
    /** It failed for good, and was taken back. It is kept until it is retried or discarded. */
    FAILED,
    /** It cannot be read, or no mutation has its name. It is kept, and the others go on. */
    SET_ASIDE,
    /** It waits for the user who made it, whether or not it has failed. */
    OTHER_USER
  }

  /**
   * One write, as it stands now. Safe from any thread. The library implements it, and may add
   * methods.
   */
  public interface Write {
    /** Returns the name of its mutation, which is empty if the write cannot be read. */
    String getName();

    /** Returns its arguments, or null if they cannot be read or are another user's. */
    @Nullable Object getArgs();

    /** Returns the key that every attempt has. */
    String getIdempotencyKey();

    /** Returns where it stands. */
    Status getStatus();

    /** Returns how many attempts this process has made. */
    int getAttempts();

    /**
     * Returns its last error, or null if it has none or is another user's. After a restart only the
     * text of a failure is left.
     */
    @Nullable Throwable getError();

    /** Puts a failed write last in line again, with its changes, and ends any back-off. */
    void retry();

    /**
     * Deletes it and takes its changes back. If it may have been sent, its keys are invalidated.
     */
    void discard();
  }

  /**
   * Configures an {@link Outbox}. By default it holds 100,000 writes, takes itself to be online,
   * and retries every failure without end, after one second at first and a minute at most. For one
   * thread at a time.
   */
  public static final class Builder {
    private final Storage storage;
    private final Executor executor;
    private Environment environment = Environment.DEFAULT;
    private @Nullable Signal online;
    private RetryPolicy retry =
        RetryPolicy.exponential(Integer.MAX_VALUE, Duration.ofSeconds(1), Duration.ofMinutes(1));
    private Predicate<? super Throwable> isPermanent = error -> false;
    private int maximumSize = 100_000;

    private Builder(Storage storage, Executor executor) {
      this.storage = storage;
      this.executor = executor;
    }

    /** Sends only while the signal is on, and at once when it turns on. */
    public Builder waitWhileOffline(Signal online) {
      this.online = Check.notNull(online, "waitWhileOffline signal");
      return this;
    }

    /**
     * Tells which failures trying again cannot mend, such as HTTP 400. Such a write is taken back,
     * and the next goes.
     */
    public Builder permanentIf(Predicate<? super Throwable> condition) {
      isPermanent = Check.notNull(condition, "permanentIf");
      return this;
    }

    /** Sets the back-off. A failure that the policy does not retry is permanent. */
    public Builder retry(RetryPolicy policy) {
      retry = Check.notNull(policy, "retry");
      return this;
    }

    /** Sets how many writes may wait. Past that, a send fails at once. */
    public Builder maximumSize(int writes) {
      maximumSize = Check.atLeast(1, writes, "maximumSize");
      return this;
    }

    /** Sets the clocks and timers. Tests pass a {@code VirtualTime}. */
    public Builder scheduler(Scheduler scheduler) {
      environment = new Environment(Check.notNull(scheduler, "scheduler"), environment.onUncaught);
      return this;
    }

    /**
     * Sets the handler for storage errors and for writes that are set aside. The default logs a
     * warning.
     */
    public Builder onUncaught(Consumer<? super Throwable> handler) {
      environment = new Environment(environment.scheduler, Check.notNull(handler, "onUncaught"));
      return this;
    }

    /**
     * Makes the outbox. It sends nothing before {@link Outbox#start()}, which closes any other
     * outbox that uses its storage.
     *
     * @throws IllegalStateException if a cache uses its storage
     */
    public Outbox build() {
      OutboxQueue queue =
          new OutboxQueue(
              storage,
              executor,
              new OutboxOptions(environment, online, isPermanent, maximumSize),
              retry.backoff());
      StorageUsers.add(queue);
      return new Outbox(queue);
    }
  }
}
