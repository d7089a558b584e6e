package dev.asyncstate.internal.delivery;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.fixtures.ThreadFixture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/**
 * User code never holds the source's lock: while it is stuck, another thread can still do
 * everything.
 */
class BlockedUserCodeTest extends ThreadFixture {
  private final CountDownLatch entered = new CountDownLatch(1);
  private final CountDownLatch released = new CountDownLatch(1);
  private final Source<String, String> source = slow().build();

  private String block() {
    entered.countDown();
    await(released);
    return "blocked";
  }

  private void assertUsableDuring(Source<String, String> shared, Runnable stuck) throws Exception {
    Future<?> blocked = pool.submit(stuck);
    await(entered);
    finish(
        pool.submit(
            () -> {
              shared.subscribe(state -> {}).close();
              shared.abort();
              shared.set("meanwhile");
              assertThat(shared.getState().getData()).isEqualTo("meanwhile");
            }));
    assertThat(blocked.isDone()).isFalse();
    released.countDown();
    finish(blocked);
  }

  @Test
  void aListener() throws Exception {
    source.subscribe(Status.PENDING, state -> block());
    var seen = watch(source);
    assertUsableDuring(source, () -> source.run("a"));
    assertThat(seen)
        .containsExactly("initial", "pending(a)", "requested(a)", "success(a) meanwhile");
  }

  @Test
  void anAbortHook() throws Exception {
    source.run("a");
    calls.get(0).onAbort(this::block);
    assertUsableDuring(source, source::abort);
  }

  @Test
  void aFinishHook() throws Exception {
    source.run("a");
    calls.get(0).onFinish(this::block);
    assertUsableDuring(source, () -> advance(100));
  }

  @Test
  void aRunCallback() throws Exception {
    source.run("a").onSuccess(value -> block());
    assertUsableDuring(source, () -> advance(100));
  }

  @Test
  void aFuturesContinuation() throws Exception {
    var chained = source.run("a").toFuture().thenRun(this::block);
    assertUsableDuring(source, () -> advance(100));
    assertThat(chained).isCompleted();
  }

  @Test
  void aProducer() throws Exception {
    var stuck = builder().sync(context -> block()).build();
    assertUsableDuring(stuck, () -> stuck.run("a"));
    assertState(stuck, "success(a) meanwhile");
  }

  @Test
  void anUpdater() throws Exception {
    assertUsableDuring(source, () -> source.update(value -> value + " " + block()));
    assertState(source, "success meanwhile blocked");
  }

  @Test
  void aStreamsUpdater() throws Exception {
    var stuck = manualStream().build();
    stuck.run("a");
    assertUsableDuring(stuck, () -> streams.get(0).update(value -> block()));
    assertState(stuck, "success(a) meanwhile");
  }

  @Test
  void aLazyInitialValue() throws Exception {
    var stuck = builder().lazyInitialValue(this::block).build();
    assertUsableDuring(stuck, () -> stuck.getState().getData());
  }

  @Test
  void aPollersCondition() throws Exception {
    source.poller("a").every(ofSeconds(1)).until(state -> block().isEmpty()).start();
    assertUsableDuring(source, () -> advance(100));
  }

  @Test
  void aSubscribersExecutor() throws Exception {
    assertUsableDuring(source, () -> source.subscribe(task -> block(), state -> {}));
  }

  @Test
  void theUncaughtHandler() throws Exception {
    var stuck = builder().onUncaught(error -> block()).build();
    assertUsableDuring(
        stuck,
        () ->
            stuck.subscribe(
                Status.INITIAL,
                state -> {
                  throw boom;
                }));
  }
}
