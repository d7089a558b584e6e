package dev.asyncstate.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AbortedException;
import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.Subscription;
import dev.asyncstate.fixtures.SourceFixture;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SubscriptionTest extends SourceFixture {
  private final Source<String, String> source = slow().build();

  @Test
  void waitingEndsWithTheFirstMatchAnErrorOrACloseAndLeavesNoSubscriber() {
    Source<String, String> source = instant().build();
    var matched = source.waitUntil(AsyncState::isSuccess);
    var broken = source.waitUntil(state -> state.isFailure() && state.getOrThrow().isEmpty());
    var outlived = source.waitUntil(AsyncState::isAborted);
    source.waitUntil(state -> false).cancel(true);
    List.of("a", "b", "bad").forEach(source::run);
    assertThat(describe(matched.join())).isEqualTo("success(a) A");
    assertThat(broken.handle((state, error) -> error)).isCompletedWithValue(boom);
    assertThat(source.getSubscriberCount()).isOne();
    source.close();
    assertThat(outlived.handle((state, error) -> error).getNow(null))
        .isInstanceOf(AbortedException.class);
  }

  @Test
  void aLateSubscriberStartsAtTheCurrentState() {
    source.set("1");
    source.set("2");
    var seen = watch(source);
    source.set("3");
    assertThat(seen).containsExactly("success 2", "success 3");
  }

  @Test
  void aSubscriberCanNameOneStatus() {
    source.subscribe(Status.FAILURE, state -> log.add(describe(state)));
    source.run("bad");
    advance(100);
    source.set("1");
    assertThat(log).containsExactly("failure(bad)");
  }

  @Test
  void orderHoldsOnAnExecutorThatRunsItsNewestTaskFirst() {
    ArrayDeque<Runnable> tasks = new ArrayDeque<>();
    source.subscribe(tasks::push, state -> log.add(describe(state)));
    source.set("1");
    source.set("2");
    assertThat(log).isEmpty();
    while (!tasks.isEmpty()) {
      tasks.pop().run();
    }
    assertThat(log).containsExactly("initial", "success 1", "success 2");
  }

  @Test
  void aRejectingExecutorEndsItsSubscription() {
    source.subscribe(
        task -> {
          throw boom;
        },
        state -> log.add("called"));
    source.set("1");
    claimUncaught(boom);
    assertThat(source.getSubscriberCount()).isZero();
    assertThat(log).isEmpty();
  }

  @Test
  void aClosedSubscriptionHearsNoMore() {
    Subscription subscription = source.subscribe(state -> log.add(describe(state)));
    var other = watch(source);
    subscription.close();
    subscription.close();
    source.set("1");
    assertThat(log).containsExactly("initial");
    assertThat(other).hasSize(2);
    assertThat(source.getSubscriberCount()).isOne();
  }

  @Test
  void aWriteFromAListenerIsReadableAtOnceAndDeliveredAfterTheCurrentState() {
    source.subscribe(
        state -> {
          if ("1".equals(state.getData())) {
            source.set("2");
            log.add("read " + source.getState().getData());
          }
        });
    source.subscribe(Status.SUCCESS, state -> log.add("got " + state.getData()));
    source.set("1");
    assertThat(log).containsExactly("read 2", "got 1", "got 2");
  }

  @Test
  void aSubscriberAddedByAListenerGetsEachStateOnce() {
    source.subscribe(
        state -> {
          if ("1".equals(state.getData())) {
            source.set("2");
            source.subscribe(inner -> log.add(inner.getData()));
            source.set("3");
          }
        });
    source.set("1");
    assertThat(log).containsExactly("2", "3");
  }

  @Test
  void aWriteFromAHookIsDeliveredAfterTheAbort() {
    var seen = watch(source);
    source.run("a");
    calls.get(0).onAbort(() -> source.set("fallback"));
    source.abort();
    assertThat(seen)
        .containsExactly("initial", "pending(a)", "requested(a)", "success(a) fallback");
  }

  @Test
  void aListenerCanRerunAHundredThousandTimes() {
    var looping = instant().build();
    AtomicInteger runs = new AtomicInteger();
    looping.subscribe(
        Status.SUCCESS,
        state -> {
          if (runs.incrementAndGet() < 100_000) {
            looping.run("a");
          }
        });
    looping.run("a");
    assertThat(runs).hasValue(100_000);
  }

  @Test
  void aRunCallbackCanRerunAHundredThousandTimes() {
    AtomicInteger runs = new AtomicInteger();
    rerun(instant().build(), runs);
    assertThat(runs).hasValue(100_000);
  }

  private static void rerun(Source<String, String> looping, AtomicInteger runs) {
    looping
        .run("a")
        .onSuccess(
            value -> {
              if (runs.incrementAndGet() < 100_000) {
                rerun(looping, runs);
              }
            });
  }

  @Test
  void anOwnerThatLeftCanBeCollectedWhileTheRunGoesOn() {
    Run<String, String> run = source.run("a");
    var keeper = run.toFuture();
    WeakReference<Object> owner = visitAndLeave(run);
    for (int i = 0; i < 20 && owner.get() != null; i++) {
      System.gc();
    }
    assertThat(owner.get()).isNull();
    advance(100);
    assertThat(keeper.join().getData()).isEqualTo("A");
  }

  private WeakReference<Object> visitAndLeave(Run<String, String> run) {
    List<Object> owner = new ArrayList<>();
    List<Subscription> held =
        List.of(
            source.subscribe(owner::add),
            source.subscribe(Runnable::run, owner::add),
            run.subscribe(owner::add),
            source.onClose(owner::clear));
    var waiting = run.toValueFuture();
    var chained = waiting.thenAccept(owner::add);
    held.forEach(Subscription::close);
    waiting.cancel(true);
    assertThat(chained).isDone();
    return new WeakReference<>(owner);
  }
}
