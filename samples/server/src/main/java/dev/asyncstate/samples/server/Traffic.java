package dev.asyncstate.samples.server;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeoutException;

/** What the server has seen since it started. Safe from any thread. */
public final class Traffic {
  private final Map<Endpoint, Integer> requests = new EnumMap<>(Endpoint.class);
  private final Map<Endpoint, Integer> disconnects = new EnumMap<>(Endpoint.class);

  Traffic() {}

  /** Returns how many requests have reached an endpoint, failed ones included. */
  public synchronized int requests(Endpoint endpoint) {
    return requests.getOrDefault(endpoint, 0);
  }

  /** Returns how many clients of an endpoint were seen to leave before their reply ended. */
  public synchronized int disconnects(Endpoint endpoint) {
    return disconnects.getOrDefault(endpoint, 0);
  }

  /** Waits until {@link #requests} is at least {@code count}, and throws after {@code limit}. */
  public void awaitRequests(Endpoint endpoint, int count, Duration limit)
      throws InterruptedException, TimeoutException {
    await("requests", requests, endpoint, count, limit);
  }

  /** Waits until {@link #disconnects} is at least {@code count}, and throws after {@code limit}. */
  public void awaitDisconnects(Endpoint endpoint, int count, Duration limit)
      throws InterruptedException, TimeoutException {
    await("disconnects", disconnects, endpoint, count, limit);
  }

  synchronized void recordRequest(Endpoint endpoint) {
    requests.merge(endpoint, 1, Integer::sum);
    notifyAll();
  }

  synchronized void recordDisconnect(Endpoint endpoint) {
    disconnects.merge(endpoint, 1, Integer::sum);
    notifyAll();
  }

  private synchronized void await(
      String what, Map<Endpoint, Integer> counts, Endpoint endpoint, int count, Duration limit)
      throws InterruptedException, TimeoutException {
    long start = System.nanoTime();
    while (counts.getOrDefault(endpoint, 0) < count) {
      long left = NANOSECONDS.convert(limit) - (System.nanoTime() - start);
      if (left <= 0) {
        throw new TimeoutException(
            "Saw %d of %d %s %s in %s"
                .formatted(counts.getOrDefault(endpoint, 0), count, endpoint, what, limit));
      }
      NANOSECONDS.timedWait(this, left);
    }
  }
}
