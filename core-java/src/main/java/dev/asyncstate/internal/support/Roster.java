package dev.asyncstate.internal.support;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An ordered set that adds and removes in constant time and never calls {@code equals}. Its owner's
 * lock guards it; a snapshot may be read without the lock.
 */
public final class Roster<E> {
  private static final Object[] ANY = {};

  private @Nullable Slot<E> first;
  private @Nullable Slot<E> last;
  private Object @Nullable [] snapshot;
  private int size;

  public Slot<E> add(E member) {
    return append(new Slot<>(member));
  }

  /** Puts the member last. A slot that it had, here or in another roster, is used again. */
  public Slot<E> moveToEnd(@Nullable Slot<E> slot, E member) {
    Slot.leave(slot);
    return append(slot == null ? new Slot<>(member) : slot);
  }

  /** Puts the member first, as if it were the oldest. */
  public Slot<E> addFirst(E member) {
    Slot<E> slot = new Slot<>(member);
    slot.roster = this;
    slot.next = first;
    if (first == null) {
      last = slot;
    } else {
      first.previous = slot;
    }
    first = slot;
    size++;
    snapshot = null;
    return slot;
  }

  private Slot<E> append(Slot<E> slot) {
    slot.roster = this;
    slot.previous = last;
    if (last == null) {
      first = slot;
    } else {
      last.next = slot;
    }
    last = slot;
    size++;
    snapshot = null;
    return slot;
  }

  public int size() {
    return size;
  }

  public @Nullable E oldest() {
    return first == null ? null : first.member;
  }

  public @Nullable E removeOldest() {
    E member = oldest();
    Slot.leave(first);
    return member;
  }

  public @Nullable E newest() {
    Slot<E> slot = last;
    return slot == null ? null : slot.member;
  }

  /** Returns the oldest member that passes the test, and looks no further. */
  public @Nullable E find(Predicate<? super E> test) {
    for (Slot<E> slot = first; slot != null; slot = slot.next) {
      if (test.test(slot.member)) {
        return slot.member;
      }
    }
    return null;
  }

  /** Returns the members, oldest first, in a list that never changes. */
  public List<E> snapshot() {
    return Collections.unmodifiableList(Arrays.asList(Deferred.<E[]>cast(array(ANY))));
  }

  /**
   * The same for a hot loop, in an array that is shared and must not be changed. The empty array
   * gives its type.
   */
  public <S> S[] array(S[] empty) {
    Object[] members = snapshot;
    if (members == null || members.getClass() != empty.getClass()) {
      members = Arrays.copyOf(empty, size);
      int place = 0;
      for (Slot<E> slot = first; slot != null; slot = slot.next) {
        members[place++] = slot.member;
      }
      snapshot = members;
    }
    return Deferred.<S[]>cast(members);
  }

  /** One membership. */
  public static final class Slot<E> {
    private final E member;
    private @Nullable Roster<E> roster;
    private @Nullable Slot<E> previous;
    private @Nullable Slot<E> next;

    private Slot(E member) {
      this.member = member;
    }

    /** Gives up the slot, if there is one, and returns whether it was still held. */
    public static <E> boolean leave(@Nullable Slot<E> slot) {
      if (slot == null || slot.roster == null) {
        return false;
      }
      Roster<E> roster = slot.roster;
      if (slot.previous == null) {
        roster.first = slot.next;
      } else {
        slot.previous.next = slot.next;
      }
      if (slot.next == null) {
        roster.last = slot.previous;
      } else {
        slot.next.previous = slot.previous;
      }
      roster.size--;
      roster.snapshot = null;
      slot.roster = null;
      slot.previous = null;
      slot.next = null;
      return true;
    }
  }
}
