package dev.asyncstate.samples.server;

/** What the service can be asked. */
public enum Endpoint {
  /** {@code GET /zones?q=TEXT}: the zones whose city or region contains the text. */
  SEARCH("GET", "/zones"),
  /** {@code GET /time?zone=ID}: the current time in a zone. */
  TIME("GET", "/time"),
  /** {@code GET /stream?zone=ID}: a zone's time as server-sent events, one each tick. */
  STREAM("GET", "/stream"),
  /** {@code GET /page?cursor=CURSOR&limit=N}: one page of all zones. The first cursor is empty. */
  PAGE("GET", "/page"),
  /** {@code GET /favourites}: the favourite zones, oldest first. */
  FAVOURITES("GET", "/favourites"),
  /** {@code PUT /favourites?zone=ID}: adds a favourite, and answers with them all. */
  ADD_FAVOURITE("PUT", "/favourites"),
  /** {@code DELETE /favourites?zone=ID}: removes a favourite, and answers with the rest. */
  REMOVE_FAVOURITE("DELETE", "/favourites"),
  /** {@code POST /token}: a new bearer token, which expires the one before. */
  NEW_TOKEN("POST", "/token"),
  /** {@code GET /member/time?zone=ID}: like {@link #TIME}, for the bearer of the valid token. */
  MEMBER_TIME("GET", "/member/time");

  final String method;
  final String path;

  Endpoint(String method, String path) {
    this.method = method;
    this.path = path;
  }
}
