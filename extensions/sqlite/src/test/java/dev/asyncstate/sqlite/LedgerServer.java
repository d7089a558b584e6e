package dev.asyncstate.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/**
 * A loopback server that appends numbers to a list. A request is two lines: an idempotency key and
 * a number. It applies a key once, and takes a moment to reply.
 */
final class LedgerServer implements AutoCloseable {
  /** Gains a permit with each request. */
  final Semaphore requests = new Semaphore(0);

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Random random = new Random(1);
  private final Set<String> keys = new HashSet<>();
  private final List<Integer> applied = new ArrayList<>();
  private int repeats;
  private boolean owesReply;

  LedgerServer() throws IOException {
    Thread thread = new Thread(this::serve, "ledger-server");
    thread.setDaemon(true);
    thread.start();
  }

  int port() {
    return listener.getLocalPort();
  }

  synchronized List<Integer> applied() {
    return List.copyOf(applied);
  }

  synchronized int repeats() {
    return repeats;
  }

  /** Runs the action, and returns whether a request was applied but unanswered throughout it. */
  synchronized boolean owesReplyDuring(Runnable action) {
    action.run();
    return owesReply;
  }

  private void serve() {
    while (!listener.isClosed()) {
      try (Socket socket = listener.accept()) {
        BufferedReader in =
            new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        String key = in.readLine();
        String number = in.readLine();
        if (number != null) {
          apply(key, Integer.parseInt(number));
          LockSupport.parkNanos(random.nextInt(10_000_000));
          reply(socket);
        }
      } catch (IOException expected) {
        // The client was killed, or the server closed.
      }
    }
  }

  private synchronized void apply(String key, int number) {
    if (keys.add(key)) {
      applied.add(number);
    } else {
      repeats++;
    }
    owesReply = true;
    requests.release();
  }

  private synchronized void reply(Socket socket) throws IOException {
    owesReply = false;
    socket.getOutputStream().write("ok\n".getBytes(UTF_8));
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
