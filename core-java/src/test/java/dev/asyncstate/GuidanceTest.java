package dev.asyncstate;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.fixtures.StorageFixture;
import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.TextCodec;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a newcomer's mistake is answered with. */
class GuidanceTest extends StorageFixture {
  @Test
  void aDroppedRunSaysWhy() {
    assertThatThrownBy(slow().build().refresh()::get).hasMessageContaining("call run first");
    assertSecondRunFails(slow().throttle(ofSeconds(1)), "throttle");
    assertSecondRunFails(slow().concurrency(Concurrency.drop()), "another run is under way");
    Source<String, String> queued = slow().concurrency(Concurrency.queue(1)).build();
    queued.run("a");
    queued.run("b");
    assertThatThrownBy(queued.run("c")::get).hasMessageContaining("the queue is full");
  }

  @Test
  void aDroppedPageSaysWhy() {
    CompletableFuture<Page<Integer, String>> reply = new CompletableFuture<>();
    Pager<String> pager =
        Pager.of(Source.<Integer, Page<Integer, String>>builder().async(ctx -> reply).build(), 0);
    pager.loadNext();
    assertThatThrownBy(pager.loadNext()::get).hasMessageContaining("already loading");

    reply.complete(new Page<>(List.of("last"), null));
    assertThatThrownBy(pager.loadNext()::get).hasMessageContaining("no more pages");
  }

  @Test
  void aSecondOpenSourceOnAStorageIsReported() {
    CachePolicy.Builder<String, String> shared = policy();
    restored(shared);
    restored(shared);

    claimSharedStorage();
  }

  @Test
  void twoFileStoragesOnOneDirectoryAreOneStorage(@TempDir Path root) {
    restored(policy().storage(new FileStorage(root.resolve("a")), new TextCodec()));
    restored(policy().storage(new FileStorage(root.resolve("b")), new TextCodec()));
    assertThat(uncaught).isEmpty();

    restored(policy().storage(new FileStorage(root.resolve("b/../a")), new TextCodec()));
    claimSharedStorage();
  }

  @Test
  void aClosedSourceAndForksLeaveTheStorageFree() {
    CachePolicy.Builder<String, String> shared = policy();
    assertThat(restored(shared).closeAsync()).isNotCompletedExceptionally();
    Source<String, String> next = restored(shared);
    next.fork(ForkOption.SHARE_CACHE);
    next.fork();

    assertThat(uncaught).isEmpty();
  }

  private void claimSharedStorage() {
    assertThat(uncaught).singleElement().asString().contains("give each source its own");
    uncaught.clear();
  }

  private static void assertSecondRunFails(SourceBuilder<String, String> builder, String why) {
    Source<String, String> source = builder.build();
    source.run("a");
    assertThatThrownBy(source.run("b")::get).hasMessageContaining(why);
  }
}
