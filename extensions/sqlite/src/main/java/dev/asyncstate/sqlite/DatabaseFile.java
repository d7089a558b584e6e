package dev.asyncstate.sqlite;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** The one connection to a file: opens it, lends it to a thread at a time and words its faults. */
final class DatabaseFile {
  /** Long enough for a process that is exiting to let go. */
  private static final int BUSY_MILLIS = 1000;

  interface Query<R extends @Nullable Object> {
    R run(Connection connection) throws SQLException, IOException;
  }

  interface Change {
    void run(Connection connection) throws SQLException, IOException;
  }

  final Path path;
  private final Connection connection;
  // Fair, so that one storage's long listing cannot starve another's read.
  private final Lock lock = new ReentrantLock(true);

  private DatabaseFile(Path path, Connection connection) {
    this.path = path;
    this.connection = connection;
  }

  static DatabaseFile open(Path given) throws IOException {
    Path path = createIfMissing(given.toAbsolutePath());
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout(BUSY_MILLIS);
    config.setGetGeneratedKeys(false);
    try {
      // As a URI, a "?" in the path is not taken for the start of options.
      Connection connection = config.createConnection("jdbc:sqlite:" + path.toUri());
      DatabaseFile file = new DatabaseFile(path, connection);
      try {
        file.prepare();
        return file;
      } catch (SQLException | IOException | RuntimeException failure) {
        connection.close();
        throw failure;
      }
    } catch (SQLException failure) {
      throw explain(path, failure);
    }
  }

  private static Path createIfMissing(Path path) throws IOException {
    Path directory = path.getParent();
    if (directory == null || Files.isDirectory(path)) {
      throw new IOException(path + " is a directory, and a database is a file");
    }
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory, permissions(path, "rwx------"));
    }
    try {
      // SQLite gives its log the permissions of this file.
      Files.createFile(path, permissions(path, "rw-------"));
    } catch (FileAlreadyExistsException expected) {
      // Only SQLite may open it: closing any other handle would drop this process's POSIX lock.
    }
    return path.toRealPath();
  }

  private static FileAttribute<?>[] permissions(Path path, String posix) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(posix))
        }
        : new FileAttribute<?>[0];
  }

  /** Writes nothing until the file is known to be empty or ours. */
  private void prepare() throws SQLException, IOException {
    // A second writer would change entries behind the caches, so the lock is kept until close.
    execute("PRAGMA locking_mode = EXCLUSIVE");
    long owner = number("PRAGMA application_id");
    long version = number("PRAGMA user_version");
    boolean empty = owner == 0 && version == 0 && number("SELECT count(*) FROM sqlite_master") == 0;
    if (!empty && owner != Schema.APPLICATION_ID) {
      throw new IOException(path + " is some other database. Give the caches a file of their own");
    }
    if (version > Schema.VERSION) {
      throw new IOException(
          path
              + " has a newer schema: its version is "
              + version
              + ", and this release knows "
              + Schema.VERSION);
    }
    execute("PRAGMA journal_mode = WAL");
    execute("PRAGMA synchronous = FULL");
    execute("PRAGMA secure_delete = ON");
    commit(
        unused -> {
          if (empty) {
            execute(Schema.CREATE);
            execute("PRAGMA application_id = " + Schema.APPLICATION_ID);
            execute("PRAGMA user_version = " + Schema.VERSION);
          }
        });
  }

  <R extends @Nullable Object> R query(Query<R> query) throws IOException {
    lock.lock();
    try {
      if (connection.isClosed()) {
        throw new IOException(path + " is closed. Close a database after the sources that use it");
      }
      return query.run(connection);
    } catch (SQLException failure) {
      throw explain(path, failure);
    } finally {
      lock.unlock();
    }
  }

  /** Makes the whole change or none of it. */
  void commit(Change change) throws IOException {
    query(
        connection -> {
          execute("BEGIN IMMEDIATE");
          boolean committed = false;
          try {
            change.run(connection);
            execute("COMMIT");
            committed = true;
          } finally {
            if (!committed) {
              rollBack();
            }
          }
          return committed;
        });
  }

  private void rollBack() {
    try {
      execute("ROLLBACK");
    } catch (SQLException alreadyDone) {
      // After a full disk or an I/O error, SQLite may have rolled back by itself.
    }
  }

  /** Overwrites deleted rows in the file, and empties the log, which has copies of them. */
  void forgetDeleted() throws IOException {
    query(unused -> execute("PRAGMA wal_checkpoint(TRUNCATE)"));
  }

  void close() throws IOException {
    lock.lock();
    try {
      connection.close();
    } catch (SQLException failure) {
      throw explain(path, failure);
    } finally {
      lock.unlock();
    }
  }

  /** Returns whether the statement gave rows. */
  boolean execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.execute(sql);
    }
  }

  private long number(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(sql)) {
      row.next();
      return row.getLong(1);
    }
  }

  private static IOException explain(Path path, SQLException failure) {
    String what =
        switch (SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xff)) {
          case SQLITE_FULL -> "cannot grow, because the disk is full";
          case SQLITE_BUSY -> "is already open, in another process or in this one";
          case SQLITE_CORRUPT, SQLITE_NOTADB -> "is corrupt. Delete it to start with empty caches";
          default -> "could not be used";
        };
    return new IOException(path + " " + what + ": " + failure.getMessage(), failure);
  }
}
