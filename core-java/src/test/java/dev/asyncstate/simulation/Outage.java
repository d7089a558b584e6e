package dev.asyncstate.simulation;

import java.io.IOException;

/**
 * The failure of a model server or disk. It has no stack trace, which would cost more than a play.
 */
final class Outage extends IOException {
  Outage() {
    super("out of order");
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
