package dev.asyncstate.sqlite;

import static dev.asyncstate.sqlite.Fixtures.entry;
import static dev.asyncstate.sqlite.Fixtures.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.storage.Codec;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.StoredKey;
import dev.asyncstate.testing.StorageTestKit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class SqliteDatabaseTest {
  @TempDir Path directory;
  private final List<Throwable> reported = new CopyOnWriteArrayList<>();
  private Path path;
  private SqliteDatabase database;
  private Storage issues;

  @BeforeEach
  void open() throws IOException {
    path = directory.resolve("cache.db");
    database = SqliteDatabase.open(path);
    issues = database.storage("issues");
  }

  @AfterEach
  void close() throws IOException {
    database.close();
    assertThat(reported).isEmpty();
  }

  private static void sql(Path file, String sql) throws Exception {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static void assertRefusedAndUntouched(Path file, String cause) throws IOException {
    byte[] before = Files.readAllBytes(file);
    assertThatThrownBy(() -> SqliteDatabase.open(file))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll(file.getFileName().toString(), cause);
    assertThat(file).hasBinaryContent(before);
  }

  @Test
  void passesTheTestKitAndLeavesOtherNamesAlone() throws Exception {
    database.storage("Issues").write(entry("key", "stays"));

    StorageTestKit.verify(
        () -> {
          database.close();
          open();
          return issues;
        });

    assertThat(text(database.storage("Issues"), "key")).isEqualTo("stays");
  }

  private static String manualExample(Path dataDir, Codec<String> codec, Function<Long, String> api)
      throws IOException {
    try (SqliteDatabase database = SqliteDatabase.open(dataDir.resolve("cache.db"));
        Source<Long, String> titles =
            Source.<Long, String>builder()
                .sync(run -> api.apply(run.getArgs()))
                .cache(
                    CachePolicy.<Long, String>builder()
                        .storage(database.storage("titles"), codec)
                        .build())
                .build()) {
      return titles.run(7L).toValueFuture().join();
    }
  }

  @Test
  void theManualsExampleAnswersFromTheFileAfterARestart() throws IOException {
    Path dataDir = directory.resolve("new/data");

    assertThat(manualExample(dataDir, Fixtures.TEXT, id -> "first")).isEqualTo("first");
    assertThat(manualExample(dataDir, Fixtures.TEXT, id -> "second")).isEqualTo("first");
  }

  @Test
  void schemaOneOpensWhole() throws Exception {
    database.close();
    Files.delete(path);
    try (InputStream fixture = getClass().getResourceAsStream("/schema-1.db")) {
      Files.copy(fixture, path);
    }
    open();

    assertThat(issues.readAll(reported::add))
        .extracting(
            StoredEntry::getKey,
            entry -> new String(entry.getValue(), ISO_8859_1),
            StoredEntry::getSavedAtMillis,
            StoredEntry::getFreshForMillis)
        .containsExactlyInAnyOrder(
            tuple("7", "seven", 1_700_000_000_000L, Long.MAX_VALUE),
            tuple("\"日本\"", "", 1_700_000_000_001L, -60_000L));
    assertThat(text(database.storage("users"), "7")).isEqualTo("a user");
  }

  @Test
  void namesAndKeysStayText() throws Exception {
    for (String name : List.of("", "it's; --", "\"", "a\0b", "a\0c", "%")) {
      database.storage(name).write(entry(name, name));
      assertThat(database.storage(name).keys(reported::add))
          .extracting(StoredKey::getKey)
          .containsExactly(name);
    }
  }

  @Test
  void aLoneSurrogateReachesNoOtherRow() throws Exception {
    issues.write(entry("?", "stays"));

    assertThatThrownBy(() -> database.storage("\ud800")).hasMessageContaining("surrogate");
    assertThatThrownBy(() -> issues.write(entry("\ud800", ""))).hasMessageContaining("surrogate");
    issues.delete("\ud800");
    assertThat(issues.read("\ud800")).isNull();
    assertThat(text(issues, "?")).isEqualTo("stays");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPathStaysTextAndItsFilesAreTheOwnersAlone() throws Exception {
    Path odd = directory.resolve("new/a b%41#?journal_mode=off");
    try (SqliteDatabase other = SqliteDatabase.open(odd)) {
      other.storage("issues").write(entry("key", "value"));

      assertThat(odd.getParent().toFile().list()).hasSize(2);
      for (Path file : List.of(odd, Path.of(odd + "-wal"))) {
        assertThat(Files.getPosixFilePermissions(file))
            .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      }
    }
  }

  @Test
  void storagesAreEqualByFileAndName() throws Exception {
    database.close();
    try (SqliteDatabase same = SqliteDatabase.open(directory.resolve("./cache.db"));
        SqliteDatabase other = SqliteDatabase.open(directory.resolve("other.db"))) {
      assertThat(same.storage("issues"))
          .isEqualTo(issues)
          .hasSameHashCodeAs(issues)
          .isNotEqualTo(same.storage("users"))
          .isNotEqualTo(other.storage("issues"));
    }
  }

  @Test
  void severalThreadsUseSeveralStorages() throws Exception {
    List<Callable<Storage>> users = new ArrayList<>();
    for (String name : List.of("a", "b", "c", "d")) {
      users.add(
          () -> {
            StorageTestKit.verify(() -> database.storage(name));
            return database.storage(name);
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<Storage> user : threads.invokeAll(users)) {
        assertThat(user.get().readAll(reported::add)).isEmpty();
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void aBatchWithAnOversizedEntryChangesNothing() throws Exception {
    issues.write(entry("old", "stays"));
    List<StoredEntry> batch = List.of(entry("new", ""), entry("big", "x".repeat(16 << 20)));

    assertThatThrownBy(() -> issues.writeBatch(batch, List.of("old")))
        .hasMessageContaining("oversized");
    assertThat(issues.keys(reported::add)).extracting(StoredKey::getKey).containsExactly("old");
  }

  @Test
  void aClearLeavesNoTraceInTheFiles() throws Exception {
    issues.write(entry("secret key", "secret".repeat(5000)));
    database.close();
    open();
    issues.write(entry("secret key", "a newer secret"));

    issues.clear();

    assertThat(path.resolveSibling("cache.db-wal")).isEmptyFile();
    database.close();
    assertThat(Files.readString(path, ISO_8859_1)).doesNotContain("secret");
  }

  @Test
  void aClosedDatabaseSaysSo() throws Exception {
    database.close();

    assertThatThrownBy(() -> issues.read("key")).hasMessageContaining("is closed");
    assertThatThrownBy(issues::clear).hasMessageContaining("is closed");
  }

  @Test
  void aFullDiskIsReportedAndTheNextFlushWithRoomSucceeds() throws Exception {
    database.close();
    DatabaseFile file = DatabaseFile.open(path);
    database = new SqliteDatabase(file);
    issues = database.storage("issues");
    String large = "x".repeat(200_000);
    try (Source<Integer, String> source = Fixtures.restored(issues, reported::add)) {
      source.cache().put(1, "stays");
      source.cache().flush().join();
      // SQLite fails at this limit with the error that it gives for a full disk.
      file.execute("PRAGMA max_page_count = 10");

      source.cache().put(2, large);
      assertThatThrownBy(source.cache().flush()::join).hasStackTraceContaining("the disk is full");
      assertThat(source.cache().get(2)).isEqualTo(large);
      assertThat(text(issues, "1")).isEqualTo("stays");

      file.execute("PRAGMA max_page_count = 1000");
      source.cache().flush().join();
    }
    assertThat(text(issues, "2")).isEqualTo(large);
    assertThat(reported)
        .isNotEmpty()
        .allSatisfy(error -> assertThat(error).hasStackTraceContaining("the disk is full"));
    reported.clear();
  }

  @Test
  void aChangedValueCostsThatEntryAloneUntilItIsWrittenAgain() throws Exception {
    issues.writeBatch(List.of(entry("1", "one"), entry("2", "two")), List.of());
    database.close();
    sql(path, "UPDATE entries SET value = x'00' WHERE key = '1'");
    open();

    assertThat(issues.readAll(reported::add)).extracting(StoredEntry::getKey).containsExactly("2");
    assertThat(reported.remove(0)).hasMessageContainingAll("corrupt", "issues", "cache.db");
    issues.write(entry("1", "healed"));
    assertThat(text(issues, "1")).isEqualTo("healed");
  }

  @Test
  void aDamagedPageCostsItsEntriesAlone() throws Exception {
    issues.writeBatch(
        IntStream.range(0, 20).mapToObj(i -> entry("" + i, ("<" + i + ">").repeat(700))).toList(),
        List.of());
    database.close();
    byte[] bytes = Files.readAllBytes(path);
    int page = new String(bytes, ISO_8859_1).indexOf("<12>") / 4096 * 4096;
    Arrays.fill(bytes, page, page + 4096, (byte) -1);
    Files.write(path, bytes);
    open();

    assertThat(issues.keys(reported::add)).hasSize(19);
    assertThat(reported.remove(0)).hasMessageContaining("is corrupt");
    assertThat(text(issues, "13")).startsWith("<13>");
  }

  @Test
  void aFileThatIsNoDatabaseIsRefused() throws Exception {
    assertRefusedAndUntouched(
        Files.writeString(directory.resolve("notes.txt"), "notes ".repeat(200)), "is corrupt");
  }

  @Test
  void aNewerSchemaIsRefused() throws Exception {
    issues.write(entry("key", "value"));
    database.close();
    sql(path, "PRAGMA user_version = 2");

    assertRefusedAndUntouched(path, "newer schema: its version is 2, and this release knows 1");
  }

  @Test
  void anAppsOwnDatabaseIsRefused() throws Exception {
    Path own = directory.resolve("app.db");
    sql(own, "CREATE TABLE entries (id INTEGER)");

    assertRefusedAndUntouched(own, "some other database");
  }

  @Test
  void aSecondOpenIsRefusedAndTheFirstGoesOn() throws Exception {
    database.close();
    open();

    assertThatThrownBy(() -> SqliteDatabase.open(path)).hasMessageContaining("already open");
    issues.write(entry("key", "value"));
    assertThat(text(issues, "key")).isEqualTo("value");
  }
}
