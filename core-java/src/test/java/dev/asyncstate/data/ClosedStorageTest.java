package dev.asyncstate.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.CachePolicy;
import dev.asyncstate.ForkOption;
import dev.asyncstate.Source;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.StoredEntry;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a storage holds after a close, and after a value that could not be stored. */
@Timeout(60)
class ClosedStorageTest extends DataFixture {

  @Test
  void aLateConfirmationDoesNotBringBackWhatASuccessorCleared() {
    Source<String, String> source = start();
    show(source, "a");
    Edit edit = edit(source, "+x");
    stop(source);
    start().clear();
    advance(0);

    edit.confirm("a");
    advance(0);

    assertThat(disk.entries).isEmpty();
  }

  @Test
  void aClosedSourceLeavesItsStorageAlone() {
    Source<String, String> source = start();
    show(source, "a");
    stop(source);
    Map<String, StoredEntry> before = Map.copyOf(disk.entries);

    source.cache().put("b", "B");
    source.invalidate("a");
    source.invalidate();
    advance(0);
    assertThat(disk.entries).isEqualTo(before);

    source.clear();
    CompletableFuture<Void> erased = source.cache().flush();
    advance(0);
    assertThat(disk.entries).isEqualTo(before).hasSize(1);
    assertThat(erased).isCompletedExceptionally();
  }

  @Test
  void aForkThatSharesTheCacheGoesOnStoringAfterItsOriginalCloses() {
    Source<String, String> source = start();
    Source<String, String> fork = source.fork(ForkOption.SHARE_CACHE);
    stop(source);

    show(fork, "a");

    assertThat(disk.values()).containsExactly("A");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOlderValueDoesNotOutliveANewerOneThatIsTooLarge(
      boolean invalidated, @TempDir Path directory) {
    Supplier<CachePolicy.Builder<String, String>> small =
        () -> policy().storage(new FileStorage(directory, 200), Disk.TEXT, behind);
    Source<String, String> source = start(remote(), small.get());
    show(source, "a");
    server.put("a", "large".repeat(100));
    source.refresh();
    advance(100);
    if (invalidated) {
      source.invalidate("a");
    }
    CompletableFuture<Void> closed = source.closeAsync();
    advance(0);
    assertThat(closed).isCompletedExceptionally();
    assertThat(uncaught).isNotEmpty();
    uncaught.clear();

    Source<String, String> next = start(remote(), small.get());
    next.run("a");

    assertState(next, "pending(a)");
    stop(next);
  }

  @Test
  void aCloseOnAnInterruptedThreadStillStoresEverything() throws Exception {
    ExecutorService writer = Executors.newSingleThreadExecutor();
    try {
      Source<String, String> source =
          remote().cache(policy().storage(disk.open(), Disk.TEXT, writer).build()).build();
      source.cache().restored().get();
      Thread closer = Thread.currentThread();
      // Nothing is written until the close waits, or has given up.
      disk.beforeWrite =
          () -> {
            while (disk.entries.isEmpty()
                && closer.getState() != Thread.State.TIMED_WAITING
                && !writer.isShutdown()) {
              LockSupport.parkNanos(100_000);
            }
          };
      for (int i = 0; i < 200; i++) {
        source.cache().put("k" + i, "v");
      }

      closer.interrupt();
      source.close();

      assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
      assertThat(disk.entries).hasSize(200);
    } finally {
      writer.shutdown();
    }
  }

  @Test
  void aCloseThatCouldNotFlushReportsIt() {
    Source<String, String> source =
        remote().cache(policy().storage(disk.open(), Disk.TEXT, Runnable::run).build()).build();
    disk.beforeWrite =
        () -> {
          throw down;
        };
    source.cache().put("a", "A");
    uncaught.clear();

    source.close();

    assertThat(uncaught).isNotEmpty().allSatisfy(error -> assertThat(error).hasRootCause(down));
    uncaught.clear();
  }
}
