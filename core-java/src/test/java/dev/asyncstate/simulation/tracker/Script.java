package dev.asyncstate.simulation.tracker;

import dev.asyncstate.simulation.Shrinker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** All that decides a play of the tracker. */
record Script(Set<Option> options, List<Step> steps)
    implements Shrinker.Shrinkable<Script, Script.Option> {
  enum Option {
    /** Otherwise only the outbox is stored. */
    STORED_CACHES,
    READS_BY_KEY,
    SLOW_OUTBOX_DISK,
    SLOW_CACHE_DISK,
    /** Otherwise the outbox tells users apart by the payloads. */
    NAMED_USER,
    LOSSY_NETWORK,
    RETRIED_LABELS,
    NEVER_FRESH,
    REFRESH_FIRST_PAGE_ONLY,
    STALE_WHILE_REVALIDATE,
    /** A row tells its temporary id, so a guess can see that the real row is there. */
    ECHOED_IDS,
    /** Details and lists give their value, and then each change. */
    STREAMS,
    /** Details and lists live in a source of truth, in place of a stored cache. */
    TABLES,
    /** Lanes and forks are open from the start. */
    SIDE_SCREENS,
    /** With {@link #NEVER_FRESH} there is no cache, and otherwise one of a single entry. */
    SMALL_CACHES,
    /** The user begins by loading two more pages. */
    SCROLLED,
    /** A feed keeps two pages, and its cursors are row numbers in place of offsets. */
    TWO_PAGES,
    /** The registry switches the user, and all screens but forks stay open through that. */
    ONE_CALL_SWITCH,
    /** A detail screen shows the row of a list until it has loaded. */
    PLACEHOLDERS,
    /**
     * With {@link #ONE_CALL_SWITCH}, the screens stay open and in use from a log-out to a log-in.
     */
    STAYS_LOGGED_OUT,
    /**
     * With {@link #ONE_CALL_SWITCH}, the mutations join the registry one by one, after its user.
     */
    LATE_OUTBOX,
    /** Where there is a cache, a create leads a detail screen from its temporary id to the real. */
    REDIRECTS,
    /** Lists and feeds have an empty initial value, on which new rows show before a load. */
    INITIAL_LISTS,
    STARTS_OFFLINE
  }

  enum Move {
    WAIT(12),
    CREATE(4),
    RENAME(6),
    /** From a dialog that was opened while the row had its temporary id. */
    LATE_RENAME(2),
    LABEL(3),
    DELETE(2),
    RETRY(3),
    DISCARD(1),
    OPEN_OR_LEAVE(4),
    /** The same for a detail screen on the temporary id of one of the user's creates. */
    OPEN_OR_LEAVE_DRAFT(4),
    REFRESH(2),
    NEXT_PAGE(4),
    PREVIOUS_PAGE(2),
    SHIFT_ROWS(2),
    TOGGLE_NETWORK(3),
    SWITCH_USER(2),
    LOG_OUT(1),
    FILL_DISK(1),
    RESTART(2),
    CRASH(2);

    final int weight;

    Move(int weight) {
      this.weight = weight;
    }
  }

  /** The variant picks the form of the move, and seeds the calls that begin before the next. */
  record Step(Move move, int variant) {
    <T> T pick(List<T> choices) {
      return choices.get(variant % choices.size());
    }
  }

  static Script of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Set<Option> options = EnumSet.allOf(Option.class);
    options.removeIf(unused -> random.nextBoolean());
    List<Move> moves = new ArrayList<>();
    for (Move move : Move.values()) {
      if (move == Move.WAIT || random.nextInt(3) > 0) {
        moves.addAll(Collections.nCopies(move.weight, move));
      }
    }
    List<Step> steps = new ArrayList<>();
    for (int left = random.nextInt(12, 37); left > 0; left--) {
      steps.add(
          new Step(moves.get(random.nextInt(moves.size())), random.nextInt(Integer.MAX_VALUE)));
    }
    return new Script(options, steps);
  }

  @Override
  public Script without(Option option) {
    Set<Option> rest = EnumSet.copyOf(options);
    rest.remove(option);
    return new Script(rest, steps);
  }

  @Override
  public Script withoutSteps(int from, int count) {
    List<Step> rest = new ArrayList<>(steps);
    rest.subList(from, from + count).clear();
    return new Script(options, rest);
  }
}
