package dev.asyncstate.simulation.tracker;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import dev.asyncstate.simulation.Timeline;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A list or a detail page, and the demands on what it shows. */
final class Screen<T> {
  private final Play play;
  private final String name;
  private final Source<String, T> source;
  private final Function<T, List<Issue>> rowsOf;
  private final Set<String> shownOnce = new HashSet<>();
  private final Subscription subscription;

  Screen(Play play, String name, Source<String, T> source, Function<T, List<Issue>> rowsOf) {
    this.play = play;
    this.name = name;
    this.source = source;
    this.rowsOf = rowsOf;
    var unused = source.run();
    subscription = source.subscribe(this::judgeFrame);
  }

  void leave() {
    subscription.close();
  }

  void refresh() {
    var unused = source.refresh();
  }

  List<Issue> rows() {
    return rows(source.getState());
  }

  private List<Issue> rows(AsyncState<String, T> state) {
    return state.getData() == null || state.isPreviousData()
        ? List.of()
        : rowsOf.apply(state.getData());
  }

  private boolean isDetail() {
    return name.startsWith("i");
  }

  private void judgeFrame(AsyncState<String, T> state) {
    play.tell(() -> "    " + name + " shows " + Timeline.describe(state));
    Set<String> origins = new HashSet<>();
    for (Issue row : rows(state)) {
      play.demand(Demand.OWN_USER, row.user().equals(play.user), this);
      boolean once = origins.add(row.origin());
      play.demand(Demand.ROW_SHOWS_ONCE, once || cannotKnow(row), this);
    }
    origins.removeIf(
        origin -> rows(state).stream().filter(row -> row.origin().equals(origin)).count() > 1);
    shownOnce.addAll(origins);
  }

  /**
   * A list that has no earlier value to keep may bring the real row while the reply is missing, and
   * only an echoed id can then tell that it is the guess.
   */
  private boolean cannotKnow(Issue row) {
    return !play.has(Script.Option.ECHOED_IDS)
        && !shownOnce.contains(row.origin())
        && play.creationOf(row.origin()).unanswered;
  }

  void judgeWrites() {
    List<Issue> rows = rows();
    if (rows.isEmpty()) {
      return;
    }
    for (Fate fate : play.fates) {
      if (fate.givenUp || !fate.edit.user().equals(play.user)) {
        continue;
      }
      Issue row =
          rows.stream().filter(it -> it.origin().equals(fate.origin)).findAny().orElse(null);
      if (fate.failed) {
        play.demand(
            Demand.REFUSED_WRITE_GOES,
            fate.applied || fate.reporter == null || row == null || !shows(row, fate.edit),
            this);
      } else if (fate.edit.kind() == Edit.Kind.CREATE) {
        play.demand(
            Demand.WRITE_SHOWS,
            row != null || isDetail() || (name.startsWith("feed") && fate.applied),
            this);
      } else if (row != null && (fate.isDurable() || fate.maker == play.client)) {
        boolean renamedSince =
            fate.isDurable()
                && row.title() != 0
                && (row.title() > fate.edit.number() || play.fates.get(row.title() - 1).givenUp);
        boolean onlyGuessShows =
            !row.id().equals(fate.edit.id())
                && row.id().startsWith("tmp")
                && play.creationOf(fate.origin).unanswered;
        boolean orphan = fate.origin.startsWith("tmp") && play.creationOf(fate.origin).givenUp;
        play.demand(
            Demand.WRITE_SHOWS,
            shows(row, fate.edit) || renamedSince || orphan || onlyGuessShows,
            this);
      }
    }
  }

  private static boolean shows(Issue row, Edit edit) {
    return switch (edit.kind()) {
      case CREATE -> true;
      case RENAME -> row.title() == edit.number();
      case LABEL -> (row.labels() & 1L << edit.number()) != 0;
    };
  }

  void judgeEnd() {
    play.demand(Demand.SETTLES, source.getState().isSuccess(), this);
    List<Issue> truth =
        isDetail() ? List.of(play.server.find(play.user, name)) : play.server.rows(play.user);
    // The app puts a new row first, and cannot know of a row that came just after it.
    play.demand(Demand.EQUALS_SERVER, Set.copyOf(rows()).equals(Set.copyOf(truth)), this);
  }

  @Override
  public String toString() {
    return name + " with " + Timeline.describe(source.getState());
  }
}
