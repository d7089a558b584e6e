package dev.asyncstate.android;

import android.content.Context;
import dev.asyncstate.storage.Storage;
import java.util.Objects;

/**
 * One file of the platform's SQLite that holds a {@link Storage} for each name. Thread-safe.
 *
 * <p>Make it once, in the {@code Application}, and share it among the caches. While it is in use,
 * nothing else can open the file.
 */
public final class AndroidDatabase implements AutoCloseable {
  private final DatabaseFile file;

  private AndroidDatabase(DatabaseFile file) {
    this.file = file;
  }

  /**
   * Names a file among the application's databases, without touching the disk. The first call to a
   * storage opens or creates it. If the file is open elsewhere, corrupt, of a newer schema or some
   * other database, each call throws an {@code IOException}, and its contents stay.
   */
  public static AndroidDatabase open(Context context, String fileName) {
    Objects.requireNonNull(context, "context must not be null");
    Objects.requireNonNull(fileName, "fileName must not be null");
    if (fileName.isEmpty() || fileName.contains("/")) {
      throw new IllegalArgumentException("fileName must be a plain name: \"" + fileName + "\"");
    }
    return new AndroidDatabase(new DatabaseFile(context.getApplicationContext(), fileName));
  }

  /**
   * Returns the storage with this name, which is any text. Give each cache its own. Storages with
   * the same file and name are equal.
   */
  public Storage storage(String name) {
    return new AndroidStorage(file, Objects.requireNonNull(name, "name must not be null"));
  }

  /**
   * Waits for the calls under way and releases the file, so keep it off the main thread. Its
   * storages throw from then on. An application need not call it.
   */
  @Override
  public void close() {
    file.close();
  }
}
