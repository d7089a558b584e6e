package dev.asyncstate.devtools;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The server's threads: all daemons, few, and never held for long by one client. */
final class Workers implements Executor, AutoCloseable {
  private static final int THREADS = 8;
  private static final int WAITING = 64;

  private final Duration limit;
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, Workers::daemon);
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          30,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(WAITING),
          Workers::daemon);

  Workers(Duration limit) {
    this.limit = limit;
    timer.setRemoveOnCancelPolicy(true);
    pool.allowCoreThreadTimeOut(true);
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "asyncstate-devtools");
    thread.setDaemon(true);
    return thread;
  }

  /** The JDK's dispatcher thread is a daemon only if a daemon starts it. */
  HttpServer listen(int port) {
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      HttpServer server = HttpServer.create(new InetSocketAddress(loopback, port), 0);
      server.setExecutor(this);
      CompletableFuture.runAsync(server::start, task -> daemon(task).start()).join();
      return server;
    } catch (IOException error) {
      throw new UncheckedIOException("Devtools cannot listen on port " + port, error);
    }
  }

  /** An interrupt closes the connection on which a thread is stuck. */
  @Override
  public void execute(Runnable exchange) {
    pool.execute(
        () -> {
          FutureTask<Boolean> task = new FutureTask<>(exchange, true);
          Future<?> deadline =
              timer.schedule(() -> task.cancel(true), limit.toMillis(), TimeUnit.MILLISECONDS);
          task.run();
          deadline.cancel(false);
        });
  }

  @Override
  public void close() {
    pool.shutdownNow();
    timer.shutdownNow();
  }
}
