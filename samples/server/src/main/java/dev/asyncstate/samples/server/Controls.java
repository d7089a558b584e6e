package dev.asyncstate.samples.server;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Makes the server slow, stuck, strict or faulty. Safe from any thread. A setting applies to the
 * requests that arrive after it, at every endpoint.
 */
public final class Controls {
  private Duration latency = Duration.ZERO;
  private Duration tick = Duration.ofSeconds(1);
  private long streamLength = Long.MAX_VALUE;
  private int favouriteLimit = 5;
  private CountDownLatch gate = new CountDownLatch(0);
  private int failuresLeft;
  private int failureStatus;
  private @Nullable Duration retryAfter;

  Controls() {}

  /** Delays each reply, and the first event of each stream. Zero at first. */
  public synchronized void setLatency(Duration latency) {
    require(!latency.isNegative(), "latency must not be negative", latency);
    this.latency = latency;
  }

  /** Sets the time between a stream's events. One second at first. */
  public synchronized void setTick(Duration tick) {
    require(tick.compareTo(Duration.ZERO) > 0, "tick must be positive", tick);
    this.tick = tick;
  }

  /** Ends each stream normally after this many events. Streams are endless at first. */
  public synchronized void setStreamLength(long events) {
    require(events >= 0, "events must not be negative", events);
    this.streamLength = events;
  }

  /** Refuses a new favourite once there are this many. Five at first. None is ever removed. */
  public synchronized void setFavouriteLimit(int limit) {
    require(limit >= 0, "limit must not be negative", limit);
    this.favouriteLimit = limit;
  }

  /** Fails the next {@code count} requests with a status, in place of any failures still due. */
  public void failNext(int count, int status) {
    failNext(count, status, null);
  }

  /** Like {@link #failNext(int, int)}, with a {@code Retry-After}, which HTTP gives in seconds. */
  public synchronized void failNext(int count, int status, @Nullable Duration retryAfter) {
    require(count >= 0, "count must not be negative", count);
    require(status >= 400 && status <= 599, "status must be from 400 to 599", status);
    if (retryAfter != null) {
      require(
          !retryAfter.isNegative() && retryAfter.toNanosPart() == 0,
          "retryAfter must be zero or more whole seconds",
          retryAfter);
    }
    this.failuresLeft = count;
    this.failureStatus = status;
    this.retryAfter = retryAfter;
  }

  /** Keeps back the body of each reply until {@link #releaseReplies()}. */
  public synchronized void holdReplies() {
    if (gate.getCount() == 0) {
      gate = new CountDownLatch(1);
    }
  }

  /** Lets the held replies go, and stops holding. */
  public synchronized void releaseReplies() {
    gate.countDown();
  }

  synchronized Duration latency() {
    return latency;
  }

  synchronized Duration tick() {
    return tick;
  }

  synchronized long streamLength() {
    return streamLength;
  }

  synchronized int favouriteLimit() {
    return favouriteLimit;
  }

  synchronized CountDownLatch gate() {
    return gate;
  }

  synchronized void throwIfFailing() {
    if (failuresLeft > 0) {
      failuresLeft--;
      throw new ServiceException(failureStatus, "Simulated failure " + failureStatus, retryAfter);
    }
  }

  private static void require(boolean holds, String rule, Object value) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", but was " + value);
    }
  }
}
