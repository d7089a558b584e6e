package dev.asyncstate.simulation;

import dev.asyncstate.simulation.Coverage.Event;

/** What happens to the app. */
final class WorldMoves {
  private static final int[] WAITS = {5, 20, 50, 110, 240, 700, 1300};

  private WorldMoves() {}

  static boolean letTimePass(Play play, Step step) {
    play.advance(WAITS[step.form(WAITS.length)]);
    return true;
  }

  static boolean changeServer(Play play, Step step) {
    changeServer(play, step.args());
    return true;
  }

  /** Someone else changes a key. Live streams say so; otherwise a push message invalidates it. */
  static void changeServer(Play play, String args) {
    Key key = Key.of(play.user, args);
    play.tell(() -> "someone else changes " + key);
    play.server.change(key);
    if (play.has(Option.LIVE_STREAM)) {
      play.app.screens.forEach(Screen::noteInvalidation);
    } else {
      AppMoves.invalidate(play, args);
    }
  }

  static boolean fillDisk(Play play, Step step) {
    if (!play.stores()) {
      return false;
    }
    play.disk.full = !play.disk.full;
    play.tell(() -> play.disk.full ? "the disk is full" : "the disk has room again");
    return true;
  }

  static boolean restart(Play play, Step step) {
    play.tell(() -> "the app exits");
    play.app.exit();
    if (play.has(Option.UPGRADES) && step.form(3) > 0) {
      // It goes back as well, as after a release that is withdrawn.
      play.storageVersion = (play.storageVersion + step.form(3)) % 3;
      play.tell(() -> "the storage version is now " + play.storageVersion);
    }
    startAgain(play, /* lostChanges= */ false);
    return true;
  }

  /** Exits by way of the registry, and uses it once more when it is too late. */
  static boolean closeRegistry(Play play, Step step) {
    play.tell(() -> "the app closes its registry");
    App app = play.app;
    app.prepareExit();
    app.screens.stream()
        .filter(screen -> screen.kind.isFork())
        .forEach(fork -> fork.source.close());
    int calls = play.server.calls;
    app.registry.close();
    app.connection.markClosed();
    app.registry.invalidateTag("all");
    if (play.saved != null) {
      app.registry.hydrate(play.saved.snapshot());
    }
    for (Screen screen : app.screens) {
      screen.source.load(screen.argsFor(step));
      boolean still = !screen.source.getState().isPending() && play.server.calls == calls;
      play.demand(Demand.CLOSED_REGISTRY_IS_STILL, still, screen, screen.source.getState());
    }
    startAgain(play, /* lostChanges= */ false);
    return true;
  }

  static boolean crash(Play play, Step step) {
    play.tell(() -> "the app crashes");
    play.app.crash();
    startAgain(play, /* lostChanges= */ !play.app.connection.isIdle());
    return true;
  }

  private static void startAgain(Play play, boolean lostChanges) {
    Ledger before = play.shared;
    Ledger after = new Ledger();
    int at = play.nextEvent();
    if (before.open != 0) {
      play.coverage.count(Event.WRITE_OPEN_AT_EXIT);
    }
    after.clearedAt = before.clearedAt;
    after.sent = before.sent;
    boolean allKept = !lostChanges && !play.app.connection.refused && play.database.isIdle();
    after.confirmed = allKept ? before.confirmed : 0;
    after.revived.or(before.revived);
    for (Key key : Key.ALL) {
      boolean inDoubt = (before.open & play.writes.of(key)) != 0;
      after.invalidatedAt[key.index()] = inDoubt ? at : before.invalidatedAt[key.index()];
      Doc stored = play.disk.doc(key);
      if (lostChanges && stored != null) {
        // Storage is written behind, so this value may have missed any news, even of a log-out.
        play.coverage.count(Event.CRASH_LOST_CHANGES);
        after.revived.set(stored.order());
        after.clearedAt = Math.min(after.clearedAt, stored.order());
        play.saved = null;
      }
    }
    play.writes.arriveAll();
    play.writes.open = 0;
    play.start(after);
  }
}
