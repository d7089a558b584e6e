package dev.asyncstate.simulation.tracker;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Outbox;
import java.util.List;
import java.util.NoSuchElementException;

/** The demands on a detail screen that was opened on a temporary id. */
final class Draft {
  private final Play play;
  private final Fate create;
  private final Screen<?> screen;

  /** Only a source of {@code of} goes on to the real id. */
  private final boolean bound;

  Draft(Play play, String id, Screen<?> screen, boolean bound) {
    this.play = play;
    this.create = play.creationOf(id);
    this.screen = screen;
    this.bound = bound;
  }

  /** Returns whether this process has made or resumed the create, for this user. */
  static boolean isKnown(Play play, Fate create, String user) {
    if (play.client.outbox.writes().getState().stream()
        .filter(write -> write.getStatus() != Outbox.Status.FAILED)
        .anyMatch(write -> create.edit.equals(write.getArgs()))) {
      create.knownTo = play.client;
    }
    return create.knownTo == play.client && create.edit.user().equals(user);
  }

  void judgeFrame(List<Issue> rows) {
    rows.forEach(
        row -> play.demand(Demand.DRAFT_SHOWS_ITS_ROW, row.origin().equals(create.origin), screen));
  }

  /** Judges it between two tasks. */
  void judge(AsyncState<String, ?> state, boolean borrows) {
    if (!isKnown(play, create, play.user) || create.givenUp) {
      return;
    }
    boolean confirmed = create.confirmedBy == play.client;
    boolean holds;
    if (confirmed && bound) {
      holds = !state.isFailure() && realRow().id().equals(state.getArgs());
    } else if (confirmed || create.reporter == play.client) {
      // A run looks in the storage first, and a lane or a fork may have failed before.
      holds =
          state.getError() instanceof NoSuchElementException
              || (state.isPending() && play.has(Script.Option.STORED_CACHES))
              || (!bound && state.isFailure());
    } else {
      // Nothing runs a lane or a fork again once it has failed.
      holds = state.isPending() || create.failed || (!bound && state.isFailure());
    }
    play.demand(Demand.DRAFT_FOLLOWS_ITS_CREATE, holds, screen);
    Screen<?> lender = play.client.screens.get(Client.LENDER);
    if (borrows && state.isPending() && lender != null) {
      boolean lent = lender.rows().stream().anyMatch(row -> row.id().equals(state.getArgs()));
      play.demand(Demand.DRAFT_SHOWS_ITS_ROW, !lent || !screen.rows().isEmpty(), screen);
    }
  }

  void judgeEnd(AsyncState<String, ?> state) {
    boolean moved = bound && isKnown(play, create, play.user) && create.confirmedBy == play.client;
    play.demand(
        Demand.DRAFT_FOLLOWS_ITS_CREATE, moved ? state.isSuccess() : state.isFailure(), screen);
    if (moved) {
      play.count(Play.Event.DRAFT_MOVED);
      play.demand(Demand.EQUALS_SERVER, screen.rows().equals(List.of(realRow())), screen);
    }
  }

  private Issue realRow() {
    return play.server.createdBy(create);
  }
}
