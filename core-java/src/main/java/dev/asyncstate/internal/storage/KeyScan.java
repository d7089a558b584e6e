package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.delivery.Environment;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredKey;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a storage's keys, a few at a time, so that a run's read never waits long. Used by
 * the worker alone.
 */
final class KeyScan {
  static final int STEP = 64;

  private final Storage storage;
  private final Environment environment;
  private @Nullable Stream<StoredKey> stream;
  private @Nullable Iterator<StoredKey> keys;
  private boolean done;

  KeyScan(Storage storage, Environment environment) {
    this.storage = storage;
    this.environment = environment;
  }

  /** Returns the next few keys. An error is reported, and ends the pass. */
  List<StoredKey> next() {
    List<StoredKey> found = new ArrayList<>();
    if (new Attempts(environment).to("read the storage", () -> fill(found)) != null || done) {
      close();
    }
    return found;
  }

  private void fill(List<StoredKey> found) throws Exception {
    if (keys == null) {
      stream = storage.keys(environment::report);
      keys = stream.iterator();
    }
    for (int i = 0; i < STEP && !done; i++) {
      done = !keys.hasNext();
      StoredKey key = done ? null : keys.next();
      if (key != null && !key.getKey().equals(StaleMark.KEY)) {
        found.add(key);
      }
    }
  }

  boolean isDone() {
    return done;
  }

  void close() {
    done = true;
    if (stream != null) {
      environment.closeSafely(stream);
      stream = null;
    }
  }
}
