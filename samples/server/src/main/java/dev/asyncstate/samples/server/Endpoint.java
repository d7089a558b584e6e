package dev.asyncstate.samples.server;

/** What the service can be asked. */
public enum Endpoint {
  /** {@code GET /zones?q=TEXT}: the zones whose city or region contains the text. */
  SEARCH("GET", "/zones"),
  /** {@code GET /time?zone=ID}: the current time in a zone. */
  TIME("GET", "/time"),
  /** {@code GET /stream?zone=ID}: a zone's time as server-sent events, one each tick. */
  STREAM("GET", "/stream");

  final String method;
  final String path;

  Endpoint(String method, String path) {
    this.method = method;
    this.path = path;
  }
}
