package dev.asyncstate.simulation;

import dev.asyncstate.SourceOfTruth;
import dev.asyncstate.StreamContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The app's own table, as a source of truth. It is slow, and outlasts the app's processes. */
final class Database {
  private final Play play;
  private final Doc[] rows = new Doc[Key.COUNT];
  private final List<StreamContext<String, Doc>> queries = new ArrayList<>();
  private final List<Runnable> due = new ArrayList<>();
  private int wipes;
  private boolean hurried;

  Database(Play play) {
    this.play = play;
  }

  /** The app deletes its rows at log-out, after the writes that had begun. */
  void wipe() {
    wipes++;
    Arrays.fill(rows, null);
  }

  boolean isIdle() {
    return due.isEmpty();
  }

  /** What the last process had under way is lost. */
  void disconnect() {
    queries.clear();
    due.clear();
    hurried = false;
  }

  /** The app writes a row again, which must make nothing fresh and lose nothing. */
  static boolean touch(Play play, Step step) {
    Key key = Key.of(play.user, step.args());
    play.tell(() -> "the app touches the row of " + key);
    play.database.announce(key);
    return play.hasTruth();
  }

  private void announce(Key key) {
    for (StreamContext<String, Doc> query : List.copyOf(queries)) {
      if (keyOf(query).equals(key)) {
        query.emit(rows[key.index()]);
      }
    }
  }

  private static Key keyOf(StreamContext<String, Doc> query) {
    return Key.of(query.getPayload().get(App.USER), query.getArgs());
  }

  /** A close blocks for the writes, and virtual time stands still meanwhile. */
  void hurry() {
    hurried = true;
    while (!due.isEmpty()) {
      due.remove(0).run();
    }
  }

  private void slowly(App app, Runnable task) {
    due.add(task);
    app.after(
        play.has(Option.SLOW_DISK) && !hurried ? play.server.latency() / 10 : 0,
        () -> {
          if (due.remove(task)) {
            task.run();
          }
        });
  }

  SourceOfTruth<String, Doc> connect(App app) {
    return new SourceOfTruth<>() {
      @Override
      public void watch(StreamContext<String, Doc> query) {
        slowly(
            app,
            () -> {
              if (app == play.app) {
                queries.add(query);
                query.onFinish(() -> queries.remove(query));
                query.emit(rows[keyOf(query).index()]);
              }
            });
      }

      @Override
      public CompletionStage<?> write(SourceOfTruth.Key<String> written, Doc doc) {
        var key = dev.asyncstate.simulation.Key.of(written.getRunUser(), written.getArgs());
        int wipesBefore = wipes;
        CompletableFuture<Void> done = new CompletableFuture<>();
        slowly(
            app,
            () -> {
              if (app == play.app && wipes == wipesBefore) {
                play.tell(() -> "  the table takes " + doc);
                play.kept.judgeRow(key, rows[key.index()], doc);
                rows[key.index()] = doc;
                announce(key);
              }
              done.complete(null);
            });
        return done;
      }
    };
  }
}
