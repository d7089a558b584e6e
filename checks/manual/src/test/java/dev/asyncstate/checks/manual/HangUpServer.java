package dev.asyncstate.checks.manual;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;

/** A loopback server that the test's own thread drives, so it sees what happens to each socket. */
final class HangUpServer implements AutoCloseable {
  private static final int PATIENCE_MILLIS = (int) SECONDS.toMillis(30);

  private final ServerSocket listener;

  HangUpServer() throws IOException {
    listener = new ServerSocket(0, 0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    listener.setSoTimeout(PATIENCE_MILLIS);
  }

  String url() {
    return "http://127.0.0.1:" + listener.getLocalPort() + "/";
  }

  /** Waits for a request, and leaves it unanswered. */
  Exchange accept() throws IOException {
    return new Exchange(listener.accept());
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  static final class Exchange implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader input;

    private Exchange(Socket socket) throws IOException {
      this.socket = socket;
      socket.setSoTimeout(PATIENCE_MILLIS);
      input = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
      String line = input.readLine();
      while (!line.isEmpty()) {
        line = input.readLine();
      }
    }

    void reply(int status, String body) throws IOException {
      String head = "HTTP/1.1 %d Status\r\nConnection: close\r\nContent-Length: %d\r\n\r\n";
      socket
          .getOutputStream()
          .write((head.formatted(status, body.length()) + body).getBytes(US_ASCII));
    }

    /** Waits for the client to close the connection, and throws if it keeps it open. */
    boolean seesHangUp() throws IOException {
      try {
        return input.read() == -1;
      } catch (SocketException reset) {
        return true;
      }
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
