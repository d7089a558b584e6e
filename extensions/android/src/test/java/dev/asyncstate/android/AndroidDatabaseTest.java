package dev.asyncstate.android;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import android.content.Context;
import android.content.ContextWrapper;
import android.database.DatabaseUtils;
import android.database.sqlite.SQLiteDatabase;
import androidx.lifecycle.ViewModel;
import androidx.lifecycle.ViewModelStore;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.Source;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.testing.StorageTestKit;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.RuntimeEnvironment;

@RunWith(RobolectricTestRunner.class)
public class AndroidDatabaseTest {
  private static final Path FIXTURE = Path.of("../sqlite/src/test/resources/schema-1.db");

  private final Context context = RuntimeEnvironment.getApplication();
  private final Path path = context.getDatabasePath("cache.db").toPath();
  private final List<Throwable> reported = new CopyOnWriteArrayList<>();
  private AndroidDatabase database = AndroidDatabase.open(context, "cache.db");

  @Before
  public void makeDirectory() throws IOException {
    Files.createDirectories(path.getParent());
  }

  @After
  public void close() {
    database.close();
  }

  @Test
  public void passesTheTestKitAndLeavesOtherNamesAlone() throws Exception {
    database.storage("Issues").write(entry("stays".getBytes(UTF_8)));

    StorageTestKit.verify(this::reopen);

    assertThat(database.storage("Issues").read("key").getValue())
        .asString(UTF_8)
        .isEqualTo("stays");
  }

  @Test
  public void theFixtureOfTheJdbcModuleOpensWhole() throws Exception {
    Files.copy(FIXTURE, path);

    assertThat(issues().readAll(reported::add))
        .map(
            entry ->
                List.<Object>of(
                    entry.getKey(),
                    new String(entry.getValue(), UTF_8),
                    entry.getSavedAtMillis(),
                    entry.getFreshForMillis()))
        .containsExactlyInAnyOrder(
            List.of("7", "seven", 1_700_000_000_000L, Long.MAX_VALUE),
            List.of("\"日本\"", "", 1_700_000_000_001L, -60_000L));
    assertThat(database.storage("users").read("7").getValue()).asString(UTF_8).isEqualTo("a user");
    assertThat(reported).isEmpty();
  }

  @Test
  public void aNewFileHasTheSchemaOfThatFixture() throws Exception {
    issues().clear();
    database.close();

    assertThat(schema(path)).isEqualTo(schema(Files.copy(FIXTURE, path.resolveSibling("old.db"))));
  }

  @Test
  public void aValueCanBeLargerThanACursorWindowButNotOverTheLimit() throws Exception {
    byte[] large = new byte[5_000_001];
    new Random(1).nextBytes(large);
    issues().write(entry(large));

    assertThatThrownBy(() -> issues().write(entry(new byte[16 << 20])))
        .hasMessageContaining("oversized");
    assertThat(issues().read("key").getValue()).isEqualTo(large);
  }

  @Test
  public void aDamagedValueIsReportedAndSkipped() throws Exception {
    changeFixture("UPDATE entries SET value = x'00' WHERE key = '7'");

    assertThat(issues().readAll(reported::add)).hasSize(1);
    assertThat(reported).singleElement().asString().contains("checksum");
  }

  @Test
  public void aNewerSchemaIsRefused() throws Exception {
    changeFixture("PRAGMA user_version = 2");

    assertThatThrownBy(issues()::clear).hasMessageContaining("newer schema");
  }

  @Test
  public void someOtherDatabaseIsRefused() throws Exception {
    changeFixture("PRAGMA application_id = 7");

    assertThatThrownBy(issues()::clear).hasMessageContaining("some other database");
  }

  @Test
  public void aFileThatIsNoDatabaseIsRefusedAndKept() throws Exception {
    String notes = "Not a database. ".repeat(100);
    Files.writeString(path, notes);

    assertThatThrownBy(issues()::clear)
        .isInstanceOf(IOException.class)
        .hasMessageContaining("corrupt");
    assertThat(Files.readString(path)).isEqualTo(notes);
  }

  @Test
  public void aSecondUserOfTheFileIsRefusedAndTheFirstGoesOn() throws Exception {
    issues().write(entry(new byte[1]));

    try (AndroidDatabase second = AndroidDatabase.open(context, "cache.db")) {
      assertThatThrownBy(second.storage("issues")::clear).hasMessageContaining("already open");
    }
    assertThat(issues().readAll(reported::add)).hasSize(1);
  }

  @Test
  public void aPathIsRefused() {
    assertThatThrownBy(() -> AndroidDatabase.open(context, "../cache.db"))
        .hasMessageContaining("plain name");
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored")
  public void theMainThreadNeitherTouchesNorWaitsForTheDiskAlsoWhenAViewModelIsCleared()
      throws Exception {
    Set<Thread> users = ConcurrentHashMap.newKeySet();
    CompletableFuture<Void> diskAnswers = new CompletableFuture<>();
    Context slow =
        new ContextWrapper(context) {
          @Override
          public Context getApplicationContext() {
            return this;
          }

          @Override
          public File getDatabasePath(String name) {
            users.add(Thread.currentThread());
            diskAnswers.orTimeout(60, SECONDS).join();
            return super.getDatabasePath(name);
          }
        };
    database = AndroidDatabase.open(slow, "cache.db");
    Source<String, String> source =
        Source.<String, String>builder()
            .sync(run -> "fetched")
            .cache(
                CachePolicy.<String, String>builder()
                    .storage(watched(issues(), users), new TextCodec())
                    .build())
            .onUncaught(reported::add)
            .build();
    CompletableFuture<Void> closed = new CompletableFuture<>();
    ViewModel model = new ViewModel() {};
    model.addCloseable(() -> source.closeAsync().thenAccept(closed::complete));
    ViewModelStore store = new ViewModelStore();
    store.put("model", model);
    source.cache().put("inbox", "unsaved");
    source.run("archive");
    Screen.idle();

    store.clear();
    Screen.idle();

    assertThat(source.isClosed()).isTrue();
    assertThat(closed).isNotDone();
    assertThat(path.toFile()).doesNotExist();
    diskAnswers.complete(null);
    closed.get(60, SECONDS);
    assertThat(users).isNotEmpty().doesNotContain(Thread.currentThread());
    assertThat(issues().readAll(reported::add))
        .map(entry -> new String(entry.getValue(), UTF_8))
        .contains("unsaved");
    assertThat(reported).as("a wait for the disk would have timed out").isEmpty();
  }

  /** Notes the thread of each call that can reach the disk, which are those that can throw. */
  private static Storage watched(Storage storage, Set<Thread> users) {
    return (Storage)
        Proxy.newProxyInstance(
            Storage.class.getClassLoader(),
            new Class<?>[] {Storage.class},
            (proxy, method, arguments) -> {
              if (method.getExceptionTypes().length > 0) {
                users.add(Thread.currentThread());
              }
              return method.invoke(storage, arguments);
            });
  }

  private Storage reopen() {
    database.close();
    database = AndroidDatabase.open(context, "cache.db");
    return issues();
  }

  private Storage issues() {
    return database.storage("issues");
  }

  private void changeFixture(String sql) throws IOException {
    try (SQLiteDatabase raw = raw(Files.copy(FIXTURE, path))) {
      raw.execSQL(sql);
    }
  }

  private static List<String> schema(Path file) {
    try (SQLiteDatabase raw = raw(file)) {
      return List.of(
          DatabaseUtils.stringForQuery(raw, "SELECT group_concat(sql) FROM sqlite_master", null),
          DatabaseUtils.stringForQuery(raw, "PRAGMA application_id", null),
          DatabaseUtils.stringForQuery(raw, "PRAGMA user_version", null));
    }
  }

  private static SQLiteDatabase raw(Path file) {
    return SQLiteDatabase.openDatabase(
        file.toString(), null, SQLiteDatabase.NO_LOCALIZED_COLLATORS);
  }

  private static StoredEntry entry(byte[] value) {
    return new StoredEntry("key", value, 1, 1);
  }
}
