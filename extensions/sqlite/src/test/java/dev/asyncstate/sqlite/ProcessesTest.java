package dev.asyncstate.sqlite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real second process, which holds the file and is killed. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProcessesTest {
  private static final int KEYS = 4;

  @TempDir Path directory;

  /** Is long, so that a kill often falls inside a commit or a checkpoint. */
  private static String value(int round) {
    return (round + ";").repeat(200_000);
  }

  /** Writes every key, flushes and prints the round's number, until it is killed. */
  static final class Writer {
    private Writer() {}

    public static void main(String[] args) throws IOException {
      try (SqliteDatabase database = SqliteDatabase.open(Path.of(args[0]));
          Source<Integer, String> source =
              Fixtures.restored(database.storage("rounds"), Throwable::printStackTrace)) {
        // An error on the pipe means that the test has gone.
        for (int round = Integer.parseInt(args[1]); !System.out.checkError(); round++) {
          for (int key = 0; key < KEYS; key++) {
            source.cache().put(key, value(round));
          }
          source.cache().flush().join();
          System.out.println(round);
        }
      }
    }
  }

  @Test
  void aKilledWriterLeavesWholeEntriesAndLosesNothingFlushed() throws Exception {
    Random random = new Random(1);
    int flushed = 0;
    for (int kill = 0; kill < 12; kill++) {
      flushed =
          writeUntilKilled(flushed + 2, () -> LockSupport.parkNanos(random.nextInt(60_000_000)));

      assertWhole(flushed);
    }
  }

  @Test
  void aSecondProcessIsRefusedAndCostsTheFirstNothing() throws Exception {
    int flushed =
        writeUntilKilled(
            1,
            () ->
                assertThatThrownBy(() -> SqliteDatabase.open(file()))
                    .isInstanceOf(IOException.class)
                    .hasMessageContainingAll("cache.db", "another process"));

    assertWhole(flushed);
  }

  private Path file() {
    return directory.resolve("cache.db");
  }

  private void assertWhole(int flushed) throws IOException {
    List<Throwable> uncaught = new CopyOnWriteArrayList<>();
    try (SqliteDatabase database = SqliteDatabase.open(file());
        Source<Integer, String> source =
            Fixtures.restored(database.storage("rounds"), uncaught::add)) {
      for (int key = 0; key < KEYS; key++) {
        String found = source.cache().get(key);
        assertThat(value(flushed).equals(found) || value(flushed + 1).equals(found))
            .as("key %d is whole after round %d was flushed, but is %.20s", key, flushed, found)
            .isTrue();
      }
    }
    assertThat(uncaught).isEmpty();
  }

  /** Returns the last round that the child said it had flushed. */
  private int writeUntilKilled(int firstRound, Runnable meanwhile) throws Exception {
    // A killed process cannot remove the native library that the driver unpacked.
    Process child =
        ChildJvm.start(
            "-Dorg.sqlite.tmpdir=" + directory, Writer.class, file().toString(), "" + firstRound);
    try (BufferedReader output = child.inputReader(UTF_8)) {
      int flushed = Integer.parseInt(output.readLine());
      meanwhile.run();
      // Unlike the Process, its handle leaves the pipe open for what is still unread.
      assertThat(child.toHandle().destroyForcibly()).isTrue();
      child.waitFor();
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        flushed = Integer.parseInt(line);
      }
      return flushed;
    } finally {
      child.destroyForcibly();
    }
  }
}
