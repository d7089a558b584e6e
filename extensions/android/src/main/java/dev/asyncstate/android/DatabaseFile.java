package dev.asyncstate.android;

import android.content.Context;
import android.database.DatabaseUtils;
import android.database.SQLException;
import android.database.sqlite.SQLiteDatabase;
import android.database.sqlite.SQLiteDatabaseCorruptException;
import android.database.sqlite.SQLiteDatabaseLockedException;
import android.database.sqlite.SQLiteFullException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The one connection to a file: opens it at first use, lends it out and words its faults. */
final class DatabaseFile {
  interface Query<R extends @Nullable Object> {
    R run(SQLiteDatabase database) throws IOException;
  }

  interface Change {
    void run(SQLiteDatabase database) throws IOException;
  }

  final String name;
  private final Context context;
  // Fair, so that one storage's long listing cannot starve another's read.
  private final Lock lock = new ReentrantLock(true);
  private @Nullable SQLiteDatabase connection;
  private boolean closed;

  DatabaseFile(Context context, String name) {
    this.context = context;
    this.name = name;
  }

  <R extends @Nullable Object> R query(Query<R> query) throws IOException {
    lock.lock();
    try {
      if (closed) {
        throw new IOException(name + " is closed. Close a database after the sources that use it");
      }
      if (connection == null) {
        connection = connect();
      }
      return query.run(connection);
    } catch (SQLException failure) {
      throw new IOException(name + " " + explain(failure) + ": " + failure.getMessage(), failure);
    } finally {
      lock.unlock();
    }
  }

  /** Makes the whole change or none of it. */
  void commit(Change change) throws IOException {
    query(
        database -> {
          transact(database, change);
          return true;
        });
  }

  void close() {
    lock.lock();
    try {
      closed = true;
      if (connection != null) {
        connection.close();
        connection = null;
      }
    } finally {
      lock.unlock();
    }
  }

  private SQLiteDatabase connect() throws IOException {
    File path = context.getDatabasePath(name);
    Files.createDirectories(path.toPath().getParent());
    // Android would add a table for its collators, and its own handler deletes a corrupt file.
    int flags = SQLiteDatabase.CREATE_IF_NECESSARY | SQLiteDatabase.NO_LOCALIZED_COLLATORS;
    SQLiteDatabase database = SQLiteDatabase.openDatabase(path.getPath(), null, flags, kept -> {});
    try {
      // With a log Android pools connections, and a pragma would reach only one of them.
      database.disableWriteAheadLogging();
      // A second writer would change entries behind the caches, so the lock is kept until close.
      DatabaseUtils.stringForQuery(database, "PRAGMA locking_mode = EXCLUSIVE", null);
      DatabaseUtils.stringForQuery(database, "PRAGMA journal_mode = TRUNCATE", null);
      number(database, "PRAGMA secure_delete = ON");
      database.execSQL("PRAGMA synchronous = FULL");
      transact(database, this::createOrCheck);
      return database;
    } catch (IOException | RuntimeException failure) {
      database.close();
      throw failure;
    }
  }

  private void createOrCheck(SQLiteDatabase database) throws IOException {
    long owner = number(database, "PRAGMA application_id");
    long version = number(database, "PRAGMA user_version");
    if (owner == 0 && version == 0 && number(database, "SELECT count(*) FROM sqlite_master") == 0) {
      database.execSQL(Schema.CREATE);
      database.execSQL("PRAGMA application_id = " + Schema.APPLICATION_ID);
      database.setVersion(Schema.VERSION);
    } else if (owner != Schema.APPLICATION_ID) {
      throw new IOException(name + " is some other database. Give the caches a file of their own");
    } else if (version > Schema.VERSION) {
      throw new IOException(
          name + " has a newer schema: " + version + ", and this release knows " + Schema.VERSION);
    }
  }

  private static void transact(SQLiteDatabase database, Change change) throws IOException {
    database.beginTransaction();
    try {
      change.run(database);
      database.setTransactionSuccessful();
    } catch (Throwable failure) {
      try {
        database.endTransaction();
      } catch (SQLException alreadyDone) {
        // After a full disk or an I/O error, SQLite may have rolled back by itself.
        failure.addSuppressed(alreadyDone);
      }
      throw failure;
    }
    database.endTransaction();
  }

  private static long number(SQLiteDatabase database, String sql) {
    return DatabaseUtils.longForQuery(database, sql, null);
  }

  private static String explain(SQLException failure) {
    if (failure instanceof SQLiteFullException) {
      return "cannot grow, because the disk is full";
    }
    if (failure instanceof SQLiteDatabaseLockedException) {
      return "is already open, in another process or in this one";
    }
    return failure instanceof SQLiteDatabaseCorruptException
        ? "is corrupt. Delete it to start with empty caches"
        : "could not be used";
  }
}
