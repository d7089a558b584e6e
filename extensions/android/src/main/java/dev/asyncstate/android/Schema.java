package dev.asyncstate.android;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** The schema of asyncstate-sqlite, whose jar cannot be used on Android. Change both together. */
final class Schema {
  /** "ASYN" in ASCII, kept in the file's {@code application_id}. */
  static final int APPLICATION_ID = 0x4153594e;

  /** Kept in the file's {@code user_version}. */
  static final int VERSION = 1;

  // The value comes last, so that the other columns are read without its overflow pages.
  static final String CREATE =
      "CREATE TABLE entries (storage TEXT NOT NULL, key TEXT NOT NULL, saved_at INTEGER NOT NULL,"
          + " fresh_for INTEGER NOT NULL, checksum INTEGER NOT NULL, value BLOB NOT NULL,"
          + " PRIMARY KEY (storage, key))";

  static final String WRITE =
      "INSERT OR REPLACE INTO entries (storage, key, saved_at, fresh_for, checksum, value)"
          + " VALUES (?, ?, ?, ?, ?, ?)";
  static final String DESCRIBE =
      "SELECT saved_at, fresh_for, checksum, length(value) FROM entries WHERE storage = ? AND key = ?";
  static final String READ_PART =
      "SELECT substr(CAST(value AS BLOB), ?, ?) FROM entries WHERE storage = ? AND key = ?";
  static final String DELETE = "DELETE FROM entries WHERE storage = ? AND key = ?";
  static final String CLEAR = "DELETE FROM entries WHERE storage = ?";

  // These two read the index alone, so a damaged row does not end a listing.
  static final String FIRST_KEYS = "SELECT key FROM entries WHERE storage = ? ORDER BY key LIMIT ?";
  static final String NEXT_KEYS =
      "SELECT key FROM entries WHERE storage = ? AND key > ? ORDER BY key LIMIT ?";

  private Schema() {}

  /** SQLite notices damage to its own structure, but not to what a row holds. */
  static long checksum(String key, long savedAtMillis, long freshForMillis, byte[] value) {
    CRC32 crc = new CRC32();
    crc.update(key.getBytes(UTF_8));
    crc.update(ByteBuffer.allocate(16).putLong(savedAtMillis).putLong(freshForMillis).array());
    crc.update(value);
    return crc.getValue();
  }
}
