package dev.asyncstate.simulation;

import java.util.BitSet;

/**
 * What those who share their data have been told, and so must act on. The screens of one cache have
 * one ledger; a screen with no cache has its own. Writes are bits, and times are event numbers.
 */
final class Ledger {
  /** Writes that must show as layers. */
  long open;

  /** Writes that must show, and be kept. */
  long confirmed;

  /** Writes that must show in the end if the server has them. */
  long sent;

  int clearedAt;
  final int[] invalidatedAt = new int[Key.COUNT];

  /** Values that a snapshot or a crash brought back, with nothing left to say they are outdated. */
  final BitSet revived = new BitSet();

  /** The same, until the storage has been read and says so. */
  final BitSet revivedUntilRestored = new BitSet();

  boolean isRevived(Doc doc) {
    return revived.get(doc.order()) || revivedUntilRestored.get(doc.order());
  }

  boolean isInvalidated(Doc doc) {
    return doc.order() < invalidatedAt[doc.key().index()];
  }

  void forget(long writes) {
    open &= ~writes;
    confirmed &= ~writes;
    sent &= ~writes;
  }
}
