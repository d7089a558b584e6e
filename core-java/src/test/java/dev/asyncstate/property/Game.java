package dev.asyncstate.property;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Poller;
import dev.asyncstate.Run;
import dev.asyncstate.Signal;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.Subscription;
import dev.asyncstate.testing.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Random calls against a source with random options. One seed always plays the same game. */
final class Game {
  static final List<String> ARGS = List.of("a", "b", "c");

  final Random random;
  final DataMoves data = new DataMoves(this);
  final Source<String, List<String>> parent;
  final Ledger ledger = new Ledger();
  final Signal signal = new Signal(true);

  private final VirtualTime time = new VirtualTime();
  private final List<String> notes = new ArrayList<>();

  private final List<Run<String, ?>> runs = new ArrayList<>();
  private final List<Subscription> subscriptions = new ArrayList<>();
  private final List<Poller> pollers = new ArrayList<>();
  private int ownTimers;
  private int reentriesLeft = 10;

  Game(long seed) {
    random = new Random(seed);
    SourceBuilder<String, List<String>> builder =
        Source.<String, List<String>>builder().stream(new RandomProducer(this))
            .scheduler(time)
            .onUncaught(ledger.uncaught::add);
    new RandomOptions(this, builder).choose();
    parent = builder.build();
  }

  void play() {
    for (int i = 0; i < 40; i++) {
      move();
      data.check();
      time.advanceBy(random.nextBoolean() ? someTime() : Duration.ZERO);
      data.check();
    }
    reentriesLeft = 0;
    if (random.nextBoolean()) {
      comeToRest();
    }
    note("close");
    parent.close();
    assertThat(time.pendingTimers()).as("timers, of which the game's own").isEqualTo(ownTimers);
    AsyncState<?, ?> last = parent.getState();
    data.checkNonePending();
    ledger.checkAllOver();
    time.advanceBy(Duration.ofHours(1));
    assertThat(parent.getState()).isSameAs(last);
    ledger.checkAllOver();
  }

  /** Left alone, every run ends, and no Pending stays behind. */
  private void comeToRest() {
    note("come to rest");
    pollers.forEach(Poller::close);
    subscriptions.forEach(Subscription::close);
    signal.set(true);
    time.advanceBy(Duration.ofHours(1));
    data.checkAtRest();
    assertThat(time.pendingTimers()).as("timers at rest").isZero();
    ledger.checkAllOver();
  }

  private void move() {
    String args = pick(ARGS);
    Source<String, List<String>> source = data.target();
    note(source == parent ? "on the parent:" : "on a lane:");
    if (random.nextInt(3) == 0) {
      data.move(source, args);
      return;
    }
    switch (random.nextInt(20)) {
      case 0 -> move("refresh", () -> track(source.refresh()));
      case 1 -> move("abort", source::abort);
      case 2 -> move("set", () -> source.set(List.of("set")));
      case 3 -> move("set a stage", () -> track(source.set(reply(List.of("staged")))));
      case 4 -> move("fail", () -> source.fail(new IllegalStateException("manual")));
      case 5 -> move("reset", source::reset);
      case 6, 7 -> move("abort a run", () -> withOne(runs, Run::abort));
      case 8, 9 ->
          move(
              "subscribe",
              () -> subscriptions.add(source.subscribe(ledger.subscriber(this::perhapsReenter))));
      case 10 -> move("unsubscribe", () -> withOne(subscriptions, Subscription::close));
      case 11 -> move("poll " + args, () -> pollers.add(source.poll(args, someTime())));
      case 12 ->
          move(
              "steer a poller",
              () ->
                  withOne(
                      pollers,
                      pick(
                          List.<Consumer<Poller>>of(
                              Poller::pause,
                              Poller::resume,
                              Poller::pollNow,
                              Poller::reset,
                              Poller::close))));
      case 13 -> move("flip the signal", () -> signal.set(!signal.getState()));
      default -> move("run " + args, () -> track(source.run(args)));
    }
  }

  void move(String name, Runnable move) {
    note(name);
    move.run();
  }

  void track(Run<String, ?> run) {
    ledger.run(run);
    runs.add(run);
  }

  /** Prefers recent items, which are the ones still alive. */
  private <E> void withOne(List<E> items, Consumer<E> action) {
    if (!items.isEmpty()) {
      action.accept(pick(items.subList(Math.max(0, items.size() - 3), items.size())));
    }
  }

  <V> CompletableFuture<V> reply(V value) {
    CompletableFuture<V> reply = new CompletableFuture<>();
    later(
        pick(
            List.<Runnable>of(
                () -> reply.complete(value),
                () -> reply.completeExceptionally(new IllegalStateException("refused")))));
    return reply;
  }

  void perhapsReenter() {
    if (reentriesLeft > 0 && random.nextInt(8) == 0) {
      reentriesLeft--;
      note("from a callback:");
      move();
    }
  }

  void later(Runnable step) {
    ownTimers++;
    time.schedule(
        someTime(),
        () -> {
          ownTimers--;
          step.run();
        });
  }

  /** Coarse, so that timers often coincide. */
  Duration someTime() {
    return Duration.ofMillis(20L * (1 + random.nextInt(10)));
  }

  <E> E pick(List<E> items) {
    return items.get(random.nextInt(items.size()));
  }

  void note(String line) {
    notes.add(time.elapsed().toMillis() + " " + line);
  }

  String transcript() {
    return String.join("\n", notes);
  }
}
