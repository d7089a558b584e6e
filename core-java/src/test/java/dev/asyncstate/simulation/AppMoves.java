package dev.asyncstate.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What the app does to all of its screens. */
final class AppMoves {
  private AppMoves() {}

  static boolean put(Play play, Step step) {
    if (play.app.cache == null || play.has(Option.LIVE_STREAM)) {
      return false;
    }
    Doc doc = play.server.read(Key.of(play.user, step.args()));
    play.tell(() -> "put " + doc);
    play.app.cache.put(step.args(), doc);
    return true;
  }

  static boolean prefetch(Play play, Step step) {
    if (play.app.cache == null) {
      return false;
    }
    play.tell(() -> "prefetch " + step.args());
    play.app.cache.prefetch(step.args());
    return true;
  }

  static boolean invalidate(Play play, Step step) {
    invalidate(play, step.form(3) == 0 ? null : step.args());
    return true;
  }

  /** Invalidates these arguments, or everything for null, in every cache that the app has. */
  static void invalidate(Play play, String args) {
    play.tell(() -> "invalidate " + (args == null ? "everything" : args));
    App app = play.app;
    int at = play.nextEvent();
    app.screens.forEach(Screen::noteInvalidation);
    if (args == null) {
      app.registry.invalidateTag("all");
      Arrays.fill(play.shared.invalidatedAt, at);
    } else {
      app.source.invalidate(args);
      play.shared.invalidatedAt[Key.of(play.user, args).index()] = at;
    }
    for (Screen screen : app.screens) {
      if (screen.isObserved() && (args == null || args.equals(screen.kind.args))) {
        screen.halted = false;
      }
      if (screen.kind.isFork() && screen.ledger != play.shared) {
        if (args == null) {
          screen.source.invalidate();
        } else {
          screen.source.invalidate(args);
        }
      }
    }
  }

  static boolean focus(Play play, Step step) {
    play.tell(() -> "the app regains focus");
    play.app.focus.set(false);
    play.app.focus.set(true);
    return play.has(Option.RELOAD_ON_FOCUS);
  }

  static boolean switchUser(Play play, Step step) {
    play.user = Key.USERS.get(1 - Key.USERS.indexOf(play.user));
    play.tell(() -> "switch to " + play.user);
    play.app.screens.forEach(Screen::noteSwitch);
    play.app.roots().forEach(root -> root.mergePayload(Map.of(App.USER, play.user)));
    return true;
  }

  /** Closes the forks that a clear does not reach, clears, and often lets the other user in. */
  static boolean logOut(Play play, Step step) {
    App app = play.app;
    for (Screen screen : List.copyOf(app.screens)) {
      if (screen.kind.isFork() && screen.ledger != play.shared) {
        ScreenMoves.close(play, screen);
      }
    }
    boolean wholeRegistry = step.form(2) == 0;
    play.tell(() -> "clear the " + (wholeRegistry ? "registry" : "source"));
    int at = play.nextEvent();
    int calls = play.server.calls;
    play.database.wipe();
    play.shared.forget(-1L);
    app.screens.forEach(screen -> screen.ledger.forget(-1L));
    if (wholeRegistry) {
      app.registry.clear();
    } else {
      app.source.clear();
    }
    play.demand(Demand.CLEAR_SENDS_NOTHING, play.server.calls == calls, "clear", "a call");
    play.shared.clearedAt = at;
    for (Screen screen : app.screens) {
      screen.ledger.clearedAt = at;
      screen.halted = true;
      screen.stopPolling();
    }
    play.judge();
    return step.form(3) == 0 || switchUser(play, step);
  }
}
