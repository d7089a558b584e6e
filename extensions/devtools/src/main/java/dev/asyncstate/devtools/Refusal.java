package dev.asyncstate.devtools;

/** A request that is not carried out, with the HTTP status and the words for the page. */
final class Refusal extends RuntimeException {
  final int status;

  Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }
}
