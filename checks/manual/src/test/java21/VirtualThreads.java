import dev.asyncstate.AsyncState;
import dev.asyncstate.Concurrency;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Blocks 10,000 producers at once. Then it aborts the odd ones, and lets the even ones finish. */
final class VirtualThreads {
  private static final int RUNS = 10_000;
  private static final CountDownLatch STARTED = new CountDownLatch(RUNS);
  private static final CountDownLatch RELEASED = new CountDownLatch(1);
  private static final CountDownLatch NEVER = new CountDownLatch(1);
  private static final AtomicInteger VIRTUAL = new AtomicInteger();
  private static final AtomicInteger INTERRUPTED = new AtomicInteger();

  public static void main(String[] args) throws InterruptedException {
    List<AsyncState<Integer, Integer>> outcomes;
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
        Source<Integer, Integer> source =
            Source.<Integer, Integer>builder()
                .blocking(threads, ctx -> block(ctx.getArgs()))
                .concurrency(Concurrency.parallel())
                .build()) {
      List<Run<Integer, Integer>> runs = IntStream.range(0, RUNS).mapToObj(source::run).toList();
      STARTED.await();
      runs.stream().filter(run -> run.getArgs() % 2 == 1).forEach(Run::abort);
      RELEASED.countDown();
      outcomes = runs.stream().map(run -> run.toFuture().join()).toList();
    }
    System.out.println("virtual " + VIRTUAL);
    System.out.println("succeeded " + outcomes.stream().filter(AsyncState::isSuccess).count());
    System.out.println("aborted " + outcomes.stream().filter(AsyncState::isAborted).count());
    System.out.println("interrupted " + INTERRUPTED);
  }

  private static int block(int number) throws InterruptedException {
    if (Thread.currentThread().isVirtual()) {
      VIRTUAL.incrementAndGet();
    }
    STARTED.countDown();
    try {
      (number % 2 == 0 ? RELEASED : NEVER).await();
      return number;
    } catch (InterruptedException e) {
      INTERRUPTED.incrementAndGet();
      throw e;
    }
  }
}
