package dev.asyncstate.simulation;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import java.util.List;

/** Lets a play go quiet, and compares the app with the server. */
final class Ending {
  /** Longer than a full queue of the slowest calls, and far shorter than the usual lifetime. */
  private static final int QUIET_MILLIS = 4_000;

  /** Less than the short lifetime, so that no value expires twice. */
  private static final int RESTING_MILLIS = 800;

  private Ending() {}

  static void play(Play play) {
    play.tell(() -> "all goes quiet");
    play.server.calmDown();
    play.disk.full = false;
    List<Screen> screens = play.app.screens;
    screens.forEach(Screen::stopPolling);
    play.judge();
    play.advance(QUIET_MILLIS);
    int calls = play.server.calls;
    play.advance(RESTING_MILLIS);
    int allowed = reloadsOnExpiry(play) ? screens.size() : 0;
    play.demand(Demand.COMES_TO_REST, play.server.calls - calls <= allowed, "the app", "a call");
    for (Screen screen : screens) {
      awaitReloadOnExpiry(play, screen);
      AsyncState<String, Doc> state = screen.source.getState();
      play.demand(Demand.SETTLES, !state.isPending(), screen, state);
      if (screen.kind.args != null && screen.isObserved() && !screen.halted) {
        play.demand(Demand.BOUND_SOURCE_LOADS, state.isSettled(), screen, state);
      }
      // A run in a queue waits for the stream before it to end.
      if (!play.has(Option.QUEUE) || !play.has(Option.LIVE_STREAM)) {
        for (Run<String, Doc> run : screen.runs) {
          play.demand(Demand.SETTLES, run.getOutcome() != null, screen, run);
        }
      }
      if (state.isSuccess() && screen.isKeptInformed() && !state.getData().local()) {
        compare(play, screen, state);
      }
    }
    // Nothing is invalidated here, so an entry that is wrongly fresh shows.
    for (Screen screen : screens) {
      if (screen.visited) {
        String shown = screen.source.getState().getArgs();
        String args = screen.kind.args != null ? screen.kind.args : shown != null ? shown : "a";
        ScreenMoves.load(play, screen, args);
        play.judge();
        play.advance(300);
        awaitReloadOnExpiry(play, screen);
        AsyncState<String, Doc> state = screen.source.getState();
        if (screen.isObserved()) {
          play.demand(Demand.SETTLES, state.isSuccess(), screen, state);
        }
        if (state.isSuccess()) {
          compare(play, screen, state);
        }
      }
    }
  }

  private static boolean reloadsOnExpiry(Play play) {
    return play.has(Option.RELOAD_ON_EXPIRY)
        && (play.has(Option.SHORT_LIFETIME) || play.has(Option.DISCARD_AFTER));
  }

  /** Those reloads never stop, and each is Pending while it reads the tier. */
  private static void awaitReloadOnExpiry(Play play, Screen screen) {
    if (play.hasTier() && reloadsOnExpiry(play)) {
      for (int waited = 0; waited < 400 && screen.source.getState().isPending(); waited += 10) {
        play.advance(10);
      }
    }
  }

  /** A write from a screen that shares nothing with this one need not have reached it. */
  private static void compare(Play play, Screen screen, AsyncState<String, Doc> state) {
    Doc doc = state.getData();
    if (!screen.ledger.isRevived(doc)) {
      Doc truth = play.server.read(doc.key());
      long missing = truth.writes() & screen.ledger.sent & ~doc.writes();
      boolean equal = doc.revision() == truth.revision() && missing == 0 && !doc.local();
      play.demand(Demand.EQUALS_SERVER, equal, screen, state);
    }
  }
}
