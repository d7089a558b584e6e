package dev.asyncstate.sqlite;

import dev.asyncstate.storage.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * One SQLite file that holds a {@link Storage} for each name. Thread-safe.
 *
 * <p>Open it once, share it among the caches, and close it after their sources. While it is open,
 * nothing else can open the file.
 */
public final class SqliteDatabase implements AutoCloseable {
  private final DatabaseFile file;

  SqliteDatabase(DatabaseFile file) {
    this.file = file;
  }

  /**
   * Opens the file, and creates it and its directories if they are missing. It blocks.
   *
   * @throws IOException if the file is open elsewhere, corrupt, of a newer schema or some other
   *     database. What it holds is then left as it was.
   */
  public static SqliteDatabase open(Path path) throws IOException {
    return new SqliteDatabase(
        DatabaseFile.open(Objects.requireNonNull(path, "path must not be null")));
  }

  /**
   * Returns the storage with this name, which is any text. Give each cache its own. Storages with
   * the same file and name are equal.
   */
  public Storage storage(String name) {
    return new SqliteStorage(file, Objects.requireNonNull(name, "name must not be null"));
  }

  /**
   * Waits for the calls under way and releases the file. Its storages throw from then on. Closing
   * again does nothing.
   */
  @Override
  public void close() throws IOException {
    file.close();
  }
}
