package dev.asyncstate.internal.storage;

import dev.asyncstate.internal.support.OptionalMethods;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Gives up encoding a value as soon as it is known to be too large to store. Immutable. */
public final class SizeLimit {
  private final long bytes;
  private final String name;

  private SizeLimit(long bytes, String name) {
    this.bytes = bytes;
    this.name = name;
  }

  /** Runs user code. */
  public static SizeLimit of(Storage storage) {
    int stated = OptionalMethods.ask(storage::maximumEntryBytes, 0);
    return new SizeLimit(stated > 0 ? stated : Integer.MAX_VALUE, "the storage's limit");
  }

  /** Takes 0 for no tier. */
  SizeLimit withinTier(long tierBytes) {
    return tierBytes > 0 && tierBytes < bytes
        ? new SizeLimit(tierBytes, "maximumStoredBytes")
        : this;
  }

  public <T extends @Nullable Object> byte[] encode(Codec<T> codec, T value) throws Exception {
    Sink sink = new Sink();
    if (!streams(codec, value, sink)) {
      sink.write(codec.encode(value));
    }
    // The codec may have swallowed the refusal.
    check(sink.offered);
    return sink.kept.toByteArray();
  }

  private static <T extends @Nullable Object> boolean streams(Codec<T> codec, T value, Sink sink)
      throws Exception {
    try {
      return codec.encodeTo(value, sink) || sink.used;
    } catch (RuntimeException error) {
      // A proxy or a mock may know only the required methods. Any other codec fails again.
      if (sink.used) {
        throw error;
      }
      return false;
    }
  }

  private void check(long size) throws IOException {
    if (size > bytes) {
      throw new IOException("oversized: at least " + size + " bytes, and " + name + " is " + bytes);
    }
  }

  private final class Sink extends OutputStream {
    final ByteArrayOutputStream kept = new ByteArrayOutputStream();
    long offered;
    boolean used;

    @Override
    public void write(int one) throws IOException {
      used = true;
      check(++offered);
      kept.write(one);
    }

    @Override
    public void write(byte[] some, int from, int length) throws IOException {
      used = true;
      offered += length;
      check(offered);
      kept.write(some, from, length);
    }
  }
}
