package dev.asyncstate.data;

import dev.asyncstate.Source;
import java.time.Duration;

/** The calls that turn a source to a key. */
enum Ask {
  RUN,
  LOAD,
  REFRESH,
  POLL;

  void of(Source<String, String> source, String args) {
    switch (this) {
      case RUN -> source.run(args);
      case LOAD -> source.load(args);
      case REFRESH -> source.refresh(args);
      case POLL -> source.poll(args, Duration.ofDays(1));
    }
  }
}
