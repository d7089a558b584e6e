package dev.asyncstate.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.ChildJvm;
import dev.asyncstate.Source;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real files, real threads and real processes. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RestartTest {
  private static final int KEYS = 4;

  @TempDir Path directory;
  private final List<Throwable> uncaught = new CopyOnWriteArrayList<>();

  @AfterEach
  void nothingWasReported() {
    assertThat(uncaught).isEmpty();
  }

  private static Source<Integer, String> open(
      Path directory, Codec<String> codec, Consumer<Throwable> onUncaught) {
    Source<Integer, String> source =
        Source.<Integer, String>builder()
            .sync(context -> "secret")
            .onUncaught(onUncaught)
            .cache(
                CachePolicy.<Integer, String>builder()
                    .storage(new FileStorage(directory), codec)
                    .build())
            .build();
    source.cache().restored().join();
    return source;
  }

  private Source<Integer, String> open() {
    return open(directory, new TextCodec(), uncaught::add);
  }

  /** Is long, so that a kill often falls inside a write. */
  private static String value(int round) {
    return (round + ";").repeat(200_000);
  }

  /** Writes every key, flushes and prints the round's number, until it is killed. */
  static final class Writer {
    private Writer() {}

    public static void main(String[] args) {
      Source<Integer, String> source =
          open(Path.of(args[0]), new TextCodec(), Throwable::printStackTrace);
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

  @Test
  void aKilledWriterLeavesWholeEntriesAndLosesNothingFlushed() throws Exception {
    Random random = new Random(1);
    int flushed = 0;
    for (int kill = 0; kill < 12; kill++) {
      flushed = writeUntilKilled(flushed + 2, random.nextInt(60_000_000));

      try (Source<Integer, String> source = open()) {
        assertThat(uncaught).isEmpty();
        for (int key = 0; key < KEYS; key++) {
          String found = source.cache().get(key);
          assertThat(value(flushed).equals(found) || value(flushed + 1).equals(found))
              .as("key %d is whole after round %d was flushed, but is %.20s", key, flushed, found)
              .isTrue();
        }
      }
      assertThat(directory.toFile().list()).hasSize(KEYS);
    }
  }

  /** Returns the last round that the child said it had flushed. */
  private int writeUntilKilled(int firstRound, long nanos) throws Exception {
    Process child =
        ChildJvm.command("64m", Writer.class, directory.toString(), "" + firstRound)
            .redirectErrorStream(false)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader output = child.inputReader(UTF_8)) {
      int flushed = Integer.parseInt(output.readLine());
      LockSupport.parkNanos(nanos);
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

  @Test
  void aLogOutDuringAWriteLeavesNoFile() throws Exception {
    try (Source<Integer, String> earlier = open()) {
      earlier.run(1).get();
    }
    assertThat(directory).isNotEmptyDirectory();
    CompletableFuture<Void> writing = new CompletableFuture<>();
    CompletableFuture<Void> loggedOut = new CompletableFuture<>();
    TextCodec held =
        new TextCodec() {
          @Override
          public byte[] encode(String value) {
            writing.complete(null);
            loggedOut.join();
            return super.encode(value);
          }
        };

    try (Source<Integer, String> source = open(directory, held, uncaught::add)) {
      source.run(2).get();
      writing.join();
      source.clear();
      loggedOut.complete(null);
      assertThat(source.getState().getData()).isNull();
    }

    assertThat(directory).isEmptyDirectory();
    try (Source<Integer, String> restarted = open()) {
      assertThat(restarted.cache().getSize()).isZero();
    }
  }

  @Test
  void aDamagedFileIsReportedToTheSourceAndHealedByARun() throws Exception {
    try (Source<Integer, String> source = open()) {
      source.run(1).get();
    }
    Files.writeString(directory.toFile().listFiles()[0].toPath(), "cut");

    try (Source<Integer, String> source = open()) {
      assertThat(uncaught.remove(0)).hasMessageContaining("truncated");
      source.run(1).get();
    }
    try (Source<Integer, String> source = open()) {
      assertThat(source.cache().get(1)).isEqualTo("secret");
    }
  }
}
