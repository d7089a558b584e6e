package dev.asyncstate.data;

import dev.asyncstate.ForkOption;
import dev.asyncstate.Source;

/** The things that can show a key of one source. */
enum Screen {
  SOURCE,
  LANE,
  FORK,
  BOUND;

  /** Returns a screen that may run the arguments. */
  Source<String, String> of(Source<String, String> source, String args) {
    return switch (this) {
      case SOURCE -> source;
      case LANE -> source.lane("screen");
      case FORK -> source.fork(ForkOption.SHARE_CACHE);
      case BOUND -> source.of(args);
    };
  }
}
