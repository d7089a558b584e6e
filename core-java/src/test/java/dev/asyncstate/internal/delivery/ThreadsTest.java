package dev.asyncstate.internal.delivery;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.ChildJvm;
import dev.asyncstate.Source;
import dev.asyncstate.fixtures.ThreadFixture;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ThreadsTest extends ThreadFixture {

  private final AtomicBoolean exhausted = new AtomicBoolean();

  private ThreadFactory failingWhenExhausted() {
    return task -> {
      if (exhausted.get()) {
        throw new OutOfMemoryError("unable to create native thread");
      }
      return new Daemons("test").newThread(task);
    };
  }

  @Test
  void aTimerFiresOnceAThreadIsFree() {
    Threads threads = new Threads(failingWhenExhausted(), failingWhenExhausted(), uncaught::add);
    CountDownLatch release = new CountDownLatch(1);
    CountDownLatch fired = new CountDownLatch(1);
    threads.execute(() -> await(release));
    exhausted.set(true);
    var unused = threads.schedule(0, fired::countDown);
    spinUntil(() -> !uncaught.isEmpty());
    assertThat(fired.getCount()).isOne();
    release.countDown();
    await(fired);
    assertThat(uncaught).hasSize(1);
    assertThat(uncaught.remove(0)).hasMessageContaining("no thread could be started");
  }

  @Test
  void timersThatWaitForALaterOneDoNotStarveIt() {
    Threads threads = new Threads(new Daemons("test"), new Daemons("test"), uncaught::add);
    CountDownLatch all = new CountDownLatch(55);
    for (int i = 0; i < 55; i++) {
      var unused =
          threads.schedule(
              0,
              () -> {
                all.countDown();
                await(all);
              });
    }
    await(all);
  }

  @Test
  void aFloodOfTimeoutsTakesFewThreads() throws Exception {
    assertThat(Integer.parseInt(ChildJvm.run("128m", Flood.class).trim())).isLessThan(100);
  }

  @Test
  void workersInheritNothing() throws Exception {
    assertThat(ChildJvm.run("64m", Inheritance.class).trim()).isEqualTo("null null");
  }

  static final class Flood {
    private Flood() {}

    public static void main(String[] args) throws InterruptedException {
      CountDownLatch heard = new CountDownLatch(10_000);
      for (int i = 0; i < 10_000; i++) {
        Source.<String, String>builder()
            .async(context -> new CompletableFuture<>())
            .timeout(ofMillis(500))
            .build()
            .run("a")
            .onFailure(
                error -> {
                  new CompletableFuture<Boolean>()
                      .completeOnTimeout(true, 20, TimeUnit.MILLISECONDS)
                      .join();
                  heard.countDown();
                });
      }
      heard.await();
      System.out.println(ManagementFactory.getThreadMXBean().getPeakThreadCount());
    }
  }

  static final class Inheritance {
    private static final InheritableThreadLocal<String> USER = new InheritableThreadLocal<>();

    private Inheritance() {}

    public static void main(String[] args) throws InterruptedException {
      Source<String, String> source =
          Source.<String, String>builder().blocking(context -> String.valueOf(USER.get())).build();
      USER.set("ann");
      String first = source.run("a").get();
      USER.set("bob");
      System.out.println(first + " " + source.run("b").get());
    }
  }
}
