package dev.asyncstate.simulation;

import dev.asyncstate.RunContext;
import dev.asyncstate.StreamContext;
import dev.asyncstate.simulation.Coverage.Event;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/** The truth, behind a network on which calls are slow, fail and overtake each other. */
final class Server {
  private static final int[] LATENCIES = {0, 10, 30, 70, 150, 310, 630};

  private final Play play;
  private final int[] revisions = new int[Key.COUNT];
  private final int[] newestAnswered = new int[Key.COUNT];
  private final List<Feed> feeds = new ArrayList<>();
  private final BitSet retries = new BitSet();
  private SplittableRandom luck = new SplittableRandom(0);
  private boolean calm;

  /** The writes that it has applied. */
  long applied;

  int calls;

  Server(Play play) {
    this.play = play;
  }

  void reseed(long seed) {
    luck = new SplittableRandom(seed);
  }

  /** From now on every call is answered at once. */
  void calmDown() {
    calm = true;
  }

  int latency() {
    return calm ? 0 : LATENCIES[luck.nextInt(LATENCIES.length)];
  }

  private boolean fails() {
    return !calm && luck.nextInt(7) == 0;
  }

  /**
   * Calls that set out in one instant may reach the server in any order. A retry is part of a call
   * that began earlier, so its reply has no known place.
   */
  boolean isOlder(Doc doc, Doc than) {
    if (play.hasTruth() && doc.order() < play.app.startedAt && than.order() < play.app.startedAt) {
      return false; // Nothing tells the age of an earlier process's row, so it beats a snapshot.
    }
    return play.timeOf(doc.order()) < play.timeOf(than.order()) && !retries.get(than.order());
  }

  Doc read(Key key) {
    return read(key, play.nextEvent());
  }

  private Doc read(Key key, int order) {
    long writes = applied & play.writes.of(key);
    return new Doc(key, revisions[key.index()], writes, order, play.now(), false);
  }

  /** Someone else changes the key. */
  void change(Key key) {
    revisions[key.index()]++;
    push(key, /* whole= */ luck.nextBoolean());
  }

  void apply(Key key, long write) {
    applied |= write;
    push(key, /* whole= */ true);
  }

  /** Answers once, with what it held as the call began or as it ends. */
  CompletableFuture<Doc> fetch(App app, RunContext<String, Doc> run) {
    int order = play.nextEvent();
    Key key = begin(run, order);
    Doc early = luck.nextInt(4) > 0 ? read(key, order) : null;
    boolean fails = fails();
    CompletableFuture<Doc> reply = new CompletableFuture<>();
    app.after(
        latency(),
        () -> {
          if (reply.isDone()) {
            play.coverage.count(Event.CALL_ABORTED);
          } else if (fails) {
            reply.completeExceptionally(failure(order));
          } else {
            reply.complete(answer(early == null ? read(key, order) : early.arrivingAt(play.now())));
          }
        });
    return reply;
  }

  /** Emits what it holds at each moment of emitting, so a whole value may have the last word. */
  void stream(App app, StreamContext<String, Doc> run) {
    int order = play.nextEvent();
    Feed feed = new Feed(app, begin(run, order), run);
    boolean fails = fails();
    app.after(
        latency(),
        () -> {
          if (run.isAborted()) {
            play.coverage.count(Event.CALL_ABORTED);
          } else if (fails) {
            run.fail(failure(order));
          } else if (play.has(Option.LIVE_STREAM)) {
            feeds.add(feed);
            run.onFinish(() -> feeds.remove(feed));
            run.emit(answer(read(feed.key, order)));
          } else {
            run.emit(answer(read(feed.key, order)));
            app.after(latency(), () -> finish(feed));
          }
        });
  }

  /** One open stream fails, or shows an error and goes on. */
  boolean breakStream(Step step) {
    List<Feed> open = feeds.stream().filter(feed -> feed.app == play.app).toList();
    if (open.isEmpty()) {
      return false;
    }
    Feed feed = open.get(step.form(open.size()));
    if (luck.nextBoolean()) {
      play.tell(() -> "a stream of " + feed.key + " breaks");
      feed.run.fail(new Outage());
    } else {
      play.tell(() -> "a stream of " + feed.key + " shows an error");
      feed.run.showError(new Outage());
      feed.app.after(1 + latency(), () -> emit(feed, /* whole= */ true));
    }
    return true;
  }

  private void finish(Feed feed) {
    if (!feed.run.isAborted()) {
      feed.run.complete(answer(read(feed.key)));
    }
  }

  private void push(Key key, boolean whole) {
    for (Feed feed : List.copyOf(feeds)) {
      if (feed.key.equals(key)) {
        feed.app.after(1 + latency(), () -> emit(feed, whole));
      }
    }
  }

  private void emit(Feed feed, boolean whole) {
    if (!feeds.contains(feed)) {
      return;
    }
    Doc now = read(feed.key);
    if (whole) {
      feed.run.emit(answer(now));
      return;
    }
    play.coverage.count(Event.STREAM_UPDATED);
    play.tell(() -> "  a stream updates " + now.key() + " to r" + now.revision());
    feed.run.update(
        last ->
            new Doc(
                last.key(),
                now.revision(),
                last.writes(),
                now.order(),
                now.producedAt(),
                last.local()));
  }

  private Key begin(RunContext<String, Doc> run, int order) {
    Key key = Key.of(run.getPayload().get(App.USER), run.getArgs());
    calls++;
    retries.set(order, run.getAttempt() > 1);
    play.tell(() -> "  call #" + order + " asks for " + key);
    return key;
  }

  private IOException failure(int order) {
    play.coverage.count(Event.CALL_FAILED);
    play.tell(() -> "  call #" + order + " fails");
    return new Outage();
  }

  private Doc answer(Doc doc) {
    int index = doc.key().index();
    if (doc.order() < newestAnswered[index]) {
      play.coverage.count(Event.CALL_OVERTAKEN);
    }
    if ((play.shared.confirmed & play.writes.of(doc.key()) & ~doc.writes()) != 0) {
      play.coverage.count(Event.REPLY_OLDER_THAN_WRITE);
    }
    newestAnswered[index] = Math.max(newestAnswered[index], doc.order());
    play.tell(() -> "  the server answers " + doc);
    return doc;
  }

  private record Feed(App app, Key key, StreamContext<String, Doc> run) {}
}
