package dev.asyncstate.simulation.tracker;

import dev.asyncstate.AsyncState;
import dev.asyncstate.ForkOption;
import dev.asyncstate.LiveState;
import dev.asyncstate.Pager;
import dev.asyncstate.Pages;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import dev.asyncstate.simulation.Timeline;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A list or a detail page, and the demands on what it shows. */
final class Screen<T> {
  private static final int MOST_PAGES = 50;

  private final Play play;
  private final String name;
  private final String args;
  private final Source<String, T> source;
  private final boolean forks;
  private final boolean borrows;
  private final LiveState<AsyncState<String, T>> view;
  private final Function<T, List<Issue>> rowsOf;
  private final Set<String> shownOnce = new HashSet<>();
  private final Subscription subscription;

  /** Null unless it was opened on a temporary id. */
  private final Draft draft;

  Screen(
      Play play,
      String name,
      Source<String, T> parent,
      Function<T, List<Issue>> rowsOf,
      Function<Source<String, T>, LiveState<AsyncState<String, T>>> withPlaceholder) {
    this.play = play;
    this.name = name;
    this.args = name.split(" ", -1)[0];
    this.rowsOf = rowsOf;
    // No write reaches a fork that has no cache to share.
    forks = name.endsWith("fork") && play.hasCaches();
    if (forks) {
      source = parent.fork(ForkOption.SHARE_CACHE);
    } else {
      source = name.equals(args) ? parent.of(name) : parent.lane(name);
    }
    borrows = withPlaceholder != null && play.hasCaches() && play.has(Script.Option.PLACEHOLDERS);
    view = borrows ? withPlaceholder.apply(source) : source;
    draft = isDraft(name) ? new Draft(play, args, this, name.equals(args)) : null;
    noteUser();
    var unused = source.run(args);
    subscription = view.subscribe(this::judgeFrame);
  }

  static boolean isDraft(String name) {
    return name.startsWith("tmp");
  }

  void noteUser() {
    play.client.fetched.add(play.user + args);
    if (borrows) {
      play.client.fetched.add(play.user + Client.LENDER);
    }
    shownOnce.clear();
  }

  /** Returns whether it left. A fork keeps the user that it was made with. */
  boolean leavesForSwitch() {
    boolean leaves = !play.has(Script.Option.ONE_CALL_SWITCH) || forks;
    if (leaves) {
      leave();
    } else {
      forgetIfUnloaded();
    }
    return leaves;
  }

  /** A load that is cut short leaves its key in the database alone. */
  private void forgetIfUnloaded() {
    if (!play.hasCaches() || !source.cache().contains(args)) {
      play.client.fetched.remove(play.user + args);
    }
    if (borrows && !play.client.hasLender()) {
      play.client.fetched.remove(play.user + Client.LENDER);
    }
  }

  void leave() {
    subscription.close();
    if (forks) {
      forgetIfUnloaded();
      var unused = source.closeAsync();
    }
  }

  /** Asks for the page beyond one end, and returns whether there is one. */
  @SuppressWarnings("unchecked") // Its data says so.
  boolean scroll(boolean down) {
    if (!(source.getState().getData() instanceof Pages<?> pages)
        || !(down ? pages.hasNext() : pages.hasPrevious())) {
      return false;
    }
    play.tell(() -> "load the " + (down ? "next" : "previous") + " page of " + name);
    Pager<Issue> pager = Pager.over((Source<String, Pages<Issue>>) source);
    var unused = down ? pager.loadNext() : pager.loadPrevious();
    return true;
  }

  void refresh() {
    var unused = source.refresh();
  }

  List<Issue> rows() {
    return rows(view.getState());
  }

  private List<Issue> rows(AsyncState<String, T> state) {
    return state.getData() == null || state.isPreviousData()
        ? List.of()
        : rowsOf.apply(state.getData());
  }

  private boolean isDetail() {
    return name.startsWith("i") || draft != null;
  }

  private boolean isFeed() {
    return name.startsWith("feed");
  }

  private void judgeFrame(AsyncState<String, T> state) {
    play.tell(() -> "    " + name + " shows " + Timeline.describe(state));
    if (state.isPlaceholderData()) {
      play.demand(Demand.PLACEHOLDER_IS_NO_VALUE, !state.isSuccess(), this);
    }
    if (state.isPreviousData() && play.has(Script.Option.ONE_CALL_SWITCH)) {
      rowsOf
          .apply(state.getData())
          .forEach(row -> play.demand(Demand.OWN_USER, row.user().equals(play.user), this));
    }
    if (draft != null) {
      draft.judgeFrame(state.getData() == null ? List.of() : rowsOf.apply(state.getData()));
    }
    if (state.isSuccess() || state.getDataTimestamp() != null) {
      play.demandWhole(state.getData(), this);
    }
    Set<String> origins = new HashSet<>();
    for (Issue row : rows(state)) {
      play.demand(Demand.OWN_USER, row.user().equals(play.user), this);
      boolean once = origins.add(row.origin());
      play.demand(Demand.ROW_SHOWS_ONCE, once || cannotKnow(row), this);
    }
    origins.removeIf(
        origin -> rows(state).stream().filter(row -> row.origin().equals(origin)).count() > 1);
    // A delete that is yet to be refused may hide one of two copies.
    origins.removeIf(this::mayBeDeleted);
    // An initial value is no value to keep.
    if (!isUnloaded(state)) {
      shownOnce.addAll(origins);
    }
  }

  private boolean isUnloaded(AsyncState<String, T> state) {
    return play.has(Script.Option.INITIAL_LISTS)
        && !isDetail()
        && state.getDataTimestamp() == null
        && !state.isPreviousData();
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
    boolean borrowed = view.getState().isPlaceholderData();
    if (borrowed) {
      play.demand(Demand.PLACEHOLDER_IS_NO_VALUE, rows(source.getState()).isEmpty(), this);
    }
    if (draft != null) {
      draft.judge(source.getState(), borrows);
    }
    List<Issue> rows = rows();
    boolean unloaded = isUnloaded(source.getState());
    if (unloaded && play.hasCaches() && source.cache().contains(args)) {
      play.demandWhole(source.cache().get(args), "the entry of " + args);
    }
    if (rows.isEmpty() && !unloaded) {
      return;
    }
    for (Fate fate : play.fates) {
      if (fate.givenUp
          || !fate.edit.user().equals(play.user)
          || (fate.confirmedBy != play.client && mayLack(fate, borrowed))) {
        continue;
      }
      Issue row =
          rows.stream().filter(it -> it.origin().equals(fate.origin)).findAny().orElse(null);
      if (fate.failed) {
        play.demand(
            Demand.REFUSED_WRITE_GOES,
            fate.applied || fate.reporter == null || row == null || !shows(row, fate.edit),
            this);
      } else if (fate.edit.kind() == Edit.Kind.CREATE && unloaded) {
        play.demand(
            Demand.UNLOADED_LIST_SHOWS_CREATES,
            row != null || fate.succeeded || mayBeDeleted(fate.origin),
            this);
      } else if (fate.edit.kind() == Edit.Kind.CREATE) {
        play.demand(
            Demand.WRITE_SHOWS,
            row != null || isDetail() || (isFeed() && fate.applied) || mayBeDeleted(fate.origin),
            this);
      } else if (row != null && (fate.isDurable() || fate.maker == play.client)) {
        play.demand(Demand.WRITE_SHOWS, shows(row, fate.edit) || needNotShow(fate, row), this);
      }
    }
  }

  /** What only a database or a second tier held is stale after a restart, and lacks the write. */
  private boolean mayLack(Fate fate, boolean borrowed) {
    String key = borrowed ? Client.LENDER : args;
    return fate.missedBy.contains(key)
        || (fate.missedByTier.contains(key) && !source.getState().isSuccess());
  }

  private boolean mayBeDeleted(String origin) {
    return play.fates.stream()
        .filter(fate -> fate.edit.kind() == Edit.Kind.DELETE && fate.origin.equals(origin))
        .anyMatch(fate -> fate.applied || fate.reporter == null);
  }

  private boolean needNotShow(Fate fate, Issue row) {
    if (fate.edit.kind() == Edit.Kind.DELETE && isDetail()) {
      return true;
    }
    if (fate.edit.kind() == Edit.Kind.RENAME && row.title() != 0) {
      Fate shown = play.fates.get(row.title() - 1);
      if (shown.place > fate.place || shown.givenUp) {
        return true;
      }
    }
    if (!fate.origin.startsWith("tmp")) {
      return false;
    }
    Fate create = play.creationOf(fate.origin);
    // Until the reply comes, nothing ties the guess to the real row.
    boolean untied =
        create.unanswered
            && (row.id().equals(fate.edit.id())
                ? create.succeeded && create.confirmedBy != play.client
                : row.id().startsWith("tmp") || create.confirmedBy != play.client);
    return untied || create.givenUp || create.place > fate.place;
  }

  private static boolean shows(Issue row, Edit edit) {
    return switch (edit.kind()) {
      case CREATE -> true;
      case DELETE -> false;
      case RENAME -> row.title() == edit.number();
      case LABEL -> (row.labels() & 1L << edit.number()) != 0;
    };
  }

  /** A feed is read from its top to its end. */
  void judgeEnd() {
    if (draft != null) {
      draft.judgeEnd(source.getState());
      return;
    }
    for (int page = 0; page < MOST_PAGES && scroll(false); page++) {
      play.advance(1_000);
    }
    Set<Issue> seen = new LinkedHashSet<>(rows());
    for (int page = 0; page < MOST_PAGES && scroll(true); page++) {
      play.advance(1_000);
      // A create that is repeated gets its first reply, which stands until its page has loaded.
      rows().stream()
          .filter(row -> row.origin().startsWith("tmp") && play.creationOf(row.origin()).unanswered)
          .forEach(row -> seen.removeIf(earlier -> earlier.id().equals(row.id())));
      seen.addAll(rows());
    }
    play.demand(Demand.SETTLES, source.getState().isSuccess(), this);
    List<Issue> truth =
        isDetail() ? List.of(play.server.find(play.user, args)) : play.server.rows(play.user);
    play.demand(
        Demand.EQUALS_SERVER,
        seen.equals(Set.copyOf(truth)) && placed(seen).equals(placed(truth)),
        this);
  }

  /** The app puts a new row first in a feed, though later ones may have pushed it off the page. */
  private List<Issue> placed(Collection<Issue> rows) {
    return rows.stream().filter(row -> !isFeed() || !row.origin().startsWith("tmp")).toList();
  }

  @Override
  public String toString() {
    return name + " with " + Timeline.describe(source.getState());
  }
}
