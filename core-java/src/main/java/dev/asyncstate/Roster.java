package dev.asyncstate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An ordered set that adds and removes in constant time and never calls {@code equals}. Its owner's
 * lock guards it; a snapshot may be read without the lock.
 */
final class Roster<E> {
  private @Nullable Seat<E> first;
  private @Nullable Seat<E> last;
  private @Nullable List<E> snapshot;
  private int size;

  Seat<E> add(E member) {
    return append(new Seat<>(member));
  }

  /** Seats the member last. A seat that it had, here or in another roster, is used again. */
  Seat<E> moveToEnd(@Nullable Seat<E> seat, E member) {
    Seat.leave(seat);
    return append(seat == null ? new Seat<>(member) : seat);
  }

  private Seat<E> append(Seat<E> seat) {
    seat.roster = this;
    seat.previous = last;
    if (last == null) {
      first = seat;
    } else {
      last.next = seat;
    }
    last = seat;
    size++;
    snapshot = null;
    return seat;
  }

  int size() {
    return size;
  }

  @Nullable E oldest() {
    return first == null ? null : first.member;
  }

  @Nullable E removeOldest() {
    E member = oldest();
    Seat.leave(first);
    return member;
  }

  @Nullable E newest() {
    Seat<E> seat = last;
    return seat == null ? null : seat.member;
  }

  /** Returns the oldest member that passes the test, and looks no further. */
  @Nullable E find(Predicate<? super E> test) {
    for (Seat<E> seat = first; seat != null; seat = seat.next) {
      if (test.test(seat.member)) {
        return seat.member;
      }
    }
    return null;
  }

  /** Returns the members, oldest first, in a list that never changes. */
  List<E> snapshot() {
    if (snapshot == null) {
      List<E> members = new ArrayList<>(size);
      for (Seat<E> seat = first; seat != null; seat = seat.next) {
        members.add(seat.member);
      }
      snapshot = members;
    }
    return snapshot;
  }

  /** One membership. */
  static final class Seat<E> {
    private final E member;
    private @Nullable Roster<E> roster;
    private @Nullable Seat<E> previous;
    private @Nullable Seat<E> next;

    private Seat(E member) {
      this.member = member;
    }

    /** Gives up the seat, if there is one, and returns whether it was still held. */
    static <E> boolean leave(@Nullable Seat<E> seat) {
      if (seat == null || seat.roster == null) {
        return false;
      }
      Roster<E> roster = seat.roster;
      if (seat.previous == null) {
        roster.first = seat.next;
      } else {
        seat.previous.next = seat.next;
      }
      if (seat.next == null) {
        roster.last = seat.previous;
      } else {
        seat.next.previous = seat.previous;
      }
      roster.size--;
      roster.snapshot = null;
      seat.roster = null;
      seat.previous = null;
      seat.next = null;
      return true;
    }
  }
}
