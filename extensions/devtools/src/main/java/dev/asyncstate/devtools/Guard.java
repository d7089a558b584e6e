package dev.asyncstate.devtools;

import com.sun.net.httpserver.Headers;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;

/** Decides who may talk to the server. */
final class Guard {
  private final int port;
  private final String token;

  Guard(int port) {
    byte[] secret = new byte[24];
    new SecureRandom().nextBytes(secret);
    this.port = port;
    this.token = HexFormat.of().formatHex(secret);
  }

  /** A browser sends a fragment to no server, so the token is in no request line or Referer. */
  URI link() {
    return URI.create("http://127.0.0.1:" + port + "/#" + token);
  }

  /** Host stops a foreign name that resolves to loopback; Origin stops a foreign page. */
  void checkSite(Headers headers) {
    String host = String.join(",", headers.getOrDefault("Host", List.of()));
    String withPort = host.contains(":") ? host : host + ":80";
    if (!withPort.equals("127.0.0.1:" + port) && !withPort.equals("localhost:" + port)) {
      throw new Refusal(403, "The Host header must name this server's loopback address");
    }
    List<String> origin = headers.get("Origin");
    if (origin != null && !origin.equals(List.of("http://" + host))) {
      throw new Refusal(403, "The Origin header must name this server");
    }
  }

  void checkToken(Headers headers) {
    String given = Objects.requireNonNullElse(headers.getFirst("Authorization"), "");
    if (!MessageDigest.isEqual(
        ("Bearer " + token).getBytes(StandardCharsets.UTF_8),
        given.getBytes(StandardCharsets.UTF_8))) {
      throw new Refusal(401, "The token is missing or wrong: open the link from Devtools.getUri()");
    }
  }
}
