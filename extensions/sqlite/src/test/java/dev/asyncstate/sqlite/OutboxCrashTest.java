package dev.asyncstate.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.Storage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/** A real process sends through an outbox to a real server, and is killed again and again. */
@Timeout(value = 15, unit = MINUTES)
class OutboxCrashTest {
  private static final int KILLS = 50;
  private static final int NUMBERS_PER_LIFE = 1_000_000;

  @TempDir static Path directory;
  private static ExecutorService threads;
  private static Future<Lives> onFiles;
  private static Future<Lives> onSqlite;

  /** Side by side, as most of the time goes into starting JVMs. */
  @BeforeAll
  static void startBoth() throws IOException {
    String library = LibraryLoaderUtil.getNativeLibName();
    try (InputStream packed =
        SQLiteJDBCLoader.class.getResourceAsStream(
            LibraryLoaderUtil.getNativeLibResourcePath() + "/" + library)) {
      Files.copy(packed, directory.resolve(library));
    }
    threads = Executors.newFixedThreadPool(2);
    onFiles = threads.submit(() -> new Lives("files").play());
    onSqlite = threads.submit(() -> new Lives("sqlite").play());
  }

  @AfterAll
  static void stopBoth() throws InterruptedException {
    threads.shutdownNow();
    assertThat(threads.awaitTermination(1, MINUTES)).isTrue();
  }

  @Test
  void everyWriteStoredInFilesIsAppliedOnceAndInOrder() throws Exception {
    Lives lives = onFiles.get();

    lives.assertAppliedOnceAndInOrder();
    assertEmpty(new FileStorage(lives.path));
  }

  @Test
  void everyWriteStoredInSqliteIsAppliedOnceAndInOrder() throws Exception {
    Lives lives = onSqlite.get();

    lives.assertAppliedOnceAndInOrder();
    try (SqliteDatabase database = SqliteDatabase.open(lives.path)) {
      assertEmpty(database.storage("outbox"));
    }
  }

  private static void assertEmpty(Storage storage) throws Exception {
    List<Throwable> unreadable = new ArrayList<>();
    assertThat(storage.readAll(unreadable::add)).isEmpty();
    assertThat(unreadable).isEmpty();
  }

  /** The lives of one {@link OutboxApp}: many that end in a kill, and a last that only finishes. */
  private static final class Lives {
    private final String kind;
    private final Path path;
    private final Random random = new Random(1);
    private final LedgerServer server = new LedgerServer();
    private final List<Integer> stored = new ArrayList<>();
    private int killsInFlight;
    private int killsWithUnsentWrites;

    Lives(String kind) throws IOException {
      this.kind = kind;
      this.path = directory.resolve(kind);
    }

    Lives play() throws Exception {
      try (server) {
        for (int life = 1; life <= KILLS; life++) {
          liveUntilKilled(life);
        }
        finish();
      }
      return this;
    }

    void assertAppliedOnceAndInOrder() {
      assertThat(server.applied()).isSorted().doesNotHaveDuplicates().containsAll(stored);
      assertThat(killsInFlight).as("kills between a request and its reply").isPositive();
      assertThat(killsWithUnsentWrites).as("kills with stored writes unsent").isPositive();
      assertThat(server.repeats()).as("repeated requests").isPositive();
      System.out.printf(
          "%s: %d stored, %d applied, %d repeats; of %d kills, %d in flight, %d with writes unsent%n",
          kind,
          stored.size(),
          server.applied().size(),
          server.repeats(),
          KILLS,
          killsInFlight,
          killsWithUnsentWrites);
    }

    private void liveUntilKilled(int life) throws Exception {
      server.requests.drainPermits();
      Process child = launch(Integer.toString(life * NUMBERS_PER_LIFE));
      try (BufferedReader output = child.inputReader(UTF_8)) {
        assertThat(output.readLine()).isEqualTo(OutboxApp.OPENING);
        // Every fifth kill may also fall while the storage is opened and read.
        boolean early = life % 5 == 0;
        if (!early) {
          assertThat(server.requests.tryAcquire(2, 1, MINUTES)).as("it sends").isTrue();
        }
        LockSupport.parkNanos(random.nextInt(early ? 300_000_000 : 150_000_000));
        // Unlike the Process, its handle leaves the pipe open for what is still unread.
        if (server.owesReplyDuring(() -> assertThat(child.toHandle().destroyForcibly()).isTrue())) {
          killsInFlight++;
        }
        child.waitFor();
        for (String line : output.lines().toList()) {
          assertThat(line).as("the output of life %d", life).containsOnlyDigits();
          stored.add(Integer.valueOf(line));
        }
        if (!server.applied().containsAll(stored)) {
          killsWithUnsentWrites++;
        }
      } finally {
        child.destroyForcibly();
      }
    }

    private void finish() throws Exception {
      Process child = launch(OutboxApp.ONLY_FINISH);
      try (BufferedReader output = child.inputReader(UTF_8)) {
        assertThat(child.waitFor(1, MINUTES)).as("the outbox empties").isTrue();
        assertThat(output.lines()).containsExactly(OutboxApp.OPENING);
        assertThat(child.exitValue()).isZero();
      } finally {
        child.destroyForcibly();
      }
    }

    private Process launch(String firstNumber) throws IOException {
      return ChildJvm.start(
          "-Dorg.sqlite.lib.path=" + directory,
          OutboxApp.class,
          kind,
          path.toString(),
          Integer.toString(server.port()),
          firstNumber);
    }
  }
}
