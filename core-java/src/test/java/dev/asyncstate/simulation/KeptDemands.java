package dev.asyncstate.simulation;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Run;
import dev.asyncstate.Snapshot;
import dev.asyncstate.storage.StoredEntry;
import java.util.Arrays;

/** Judges what is kept: entries, stored values and snapshots. */
final class KeptDemands {
  private static final String CACHE = "the cache";
  private static final String DISK = "the disk";
  private static final String SNAPSHOT = "the snapshot";

  private final Play play;
  private final Doc[] lastEntries = new Doc[Key.COUNT];

  KeptDemands(Play play) {
    this.play = play;
  }

  void judgeAll() {
    App app = play.app;
    if (app.cache != null) {
      judgeEntries(app);
    }
    if (play.stores() && app.restored && app.connection.isIdle()) {
      for (Key key : Key.ALL) {
        if (play.disk.doc(key) != null) {
          judgeStored(play.disk.doc(key), play.disk.entry(key));
        }
      }
    }
  }

  private void judgeEntries(App app) {
    Doc[] before = lastEntries.clone();
    Arrays.fill(lastEntries, null);
    for (var entry : app.entries.getState()) {
      Doc doc = entry.getValue();
      // A restored entry has no arguments until someone asks for it.
      Key key = Key.of(play.user, entry.getArgs() == null ? doc.key().args() : entry.getArgs());
      judgeValue(key, doc, CACHE);
      judgeSurvival(play.shared, doc, CACHE);
      judgeConfirmedWrites(play.shared, doc, CACHE);
      judgeSuccession(before[key.index()], doc, CACHE);
      play.demand(Demand.TRUE_AGE, play.isTrueAge(doc, entry.getTimestamp()), CACHE, doc);
      if (entry.isFresh()) {
        judgeFresh(play.shared, doc, CACHE);
      }
      Doc shown = play.shown.sharedValue(key);
      if (shown != null) {
        long layers = play.writes.open;
        play.demand(
            Demand.ONE_VALUE_PER_KEY, shown.with(layers).equals(doc.with(layers)), CACHE, doc);
      }
      lastEntries[key.index()] = doc;
    }
  }

  /** A new process has an empty cache. */
  void forgetEntries() {
    Arrays.fill(lastEntries, null);
  }

  /** Judges a value on its way to the disk. */
  void judgeStoring(Key key, Doc doc, StoredEntry entry) {
    judgeValue(key, doc, DISK);
    judgeSuccession(play.disk.usableDoc(key), doc, DISK);
    play.demand(Demand.TRUE_AGE, entry.getSavedAtMillis() == doc.producedAt(), DISK, doc);
  }

  /** Judges a value on its way to the source of truth. */
  void judgeRow(Key key, Doc before, Doc doc) {
    judgeValue(key, doc, "the table");
    judgeSurvival(play.shared, doc, "the table");
    judgeSuccession(before, doc, "the table");
  }

  /** Judges a value on a disk that has caught up. */
  private void judgeStored(Doc doc, StoredEntry entry) {
    judgeSurvival(play.shared, doc, DISK);
    boolean fresh =
        entry.getSavedAtMillis() + entry.getFreshForMillis() > play.now()
            && !play.disk.isMarkedStale(entry);
    if (fresh || !play.app.connection.refused) {
      judgeConfirmedWrites(play.shared, doc, DISK);
    }
    if (fresh) {
      judgeFresh(play.shared, doc, DISK);
      long open = play.shared.open & play.writes.of(doc.key());
      play.demand(Demand.STALE_IS_NOT_FRESH, open == 0, DISK, doc);
    }
  }

  void judgeSnapshot(Snapshot snapshot) {
    AsyncState<String, Doc> state = snapshot.get(App.DOCS);
    Doc doc = state.getData();
    if (doc == null) {
      return;
    }
    if (doc.isInitial()) {
      play.demand(Demand.INITIAL_VALUE_ONLY_STANDS_IN, !state.isSuccess(), SNAPSHOT, state);
      return;
    }
    Ledger ledger = play.app.find(Screen.Kind.SOURCE).ledger;
    play.demand(Demand.OWN_KEY, doc.key().args().equals(state.getArgs()), SNAPSHOT, state);
    play.demand(Demand.OWN_USER, doc.key().user().equals(play.user), SNAPSHOT, state);
    play.demand(
        Demand.ONLY_CONFIRMED_DATA_IS_KEPT,
        (doc.writes() & ~play.server.applied) == 0,
        SNAPSHOT,
        state);
    judgeSurvival(ledger, doc, SNAPSHOT);
    if (doc.isServed()) {
      judgeConfirmedWrites(ledger, doc, SNAPSHOT);
      if (ledger.isInvalidated(doc) && !ledger.isRevived(doc)) {
        play.demand(Demand.STALE_IS_NOT_FRESH, snapshot.isStale(App.DOCS), SNAPSHOT, state);
      }
      play.demand(Demand.TRUE_AGE, play.isTrueAge(doc, state.getDataTimestamp()), SNAPSHOT, state);
    }
  }

  /** A load that is answered at once, by a value from before it, has called that value fresh. */
  void judgeHit(Ledger ledger, Run<String, Doc> load, int before) {
    AsyncState<String, Doc> outcome = load.getOutcome();
    if (outcome != null && outcome.isSuccess() && outcome.getData().order() < before) {
      Doc doc = outcome.getData();
      judgeKey(Key.of(play.user, load.getArgs()), doc, "a hit");
      play.demand(Demand.ONLY_CONFIRMED_DATA_IS_KEPT, doc.isServed(), "a hit", doc);
      // A stream that is still open answers with its last value, however old, as a row does.
      if (!play.streams() && !play.hasTruth()) {
        judgeFresh(ledger, doc, "a hit");
        judgeAge(doc, 0, "a hit");
      }
    }
  }

  void judgeAge(Doc doc, int graceMillis, Object where) {
    if (play.has(Option.CACHE) && play.has(Option.DISCARD_AFTER)) {
      long age = play.now() - doc.producedAt();
      play.demand(
          Demand.TOO_OLD_IS_GONE, age < Definition.DISCARD_MILLIS + graceMillis, where, doc);
    }
  }

  void judgeSurvival(Ledger ledger, Doc doc, Object where) {
    if (ledger.clearedAt > 0) {
      play.demand(Demand.NOTHING_OUTLIVES_CLEAR, doc.order() >= ledger.clearedAt, where, doc);
    }
  }

  void judgeConfirmedWrites(Ledger ledger, Doc doc, Object where) {
    long confirmed = ledger.confirmed & play.writes.of(doc.key());
    if (confirmed != 0 && !ledger.isRevived(doc)) {
      play.demand(Demand.CONFIRMED_WRITE_STAYS, (confirmed & ~doc.writes()) == 0, where, doc);
    }
  }

  private void judgeKey(Key key, Doc doc, Object where) {
    boolean ownWrites = (doc.writes() & ~play.writes.of(doc.key())) == 0;
    play.demand(Demand.OWN_KEY, doc.key().args().equals(key.args()) && ownWrites, where, doc);
    play.demand(Demand.OWN_USER, doc.key().user().equals(key.user()), where, doc);
  }

  private void judgeValue(Key key, Doc doc, Object where) {
    judgeKey(key, doc, where);
    boolean confirmed = doc.isServed() && (doc.writes() & ~play.server.applied) == 0;
    play.demand(Demand.ONLY_CONFIRMED_DATA_IS_KEPT, confirmed, where, doc);
  }

  private void judgeSuccession(Doc before, Doc doc, Object where) {
    if (before != null && !before.equals(doc)) {
      play.demand(Demand.NEVER_BACKWARDS, !play.server.isOlder(doc, before), where, doc);
    }
  }

  private void judgeFresh(Ledger ledger, Doc doc, Object where) {
    boolean young = play.now() - doc.producedAt() < Definition.lifetimeMillis(play);
    boolean valid = !ledger.isInvalidated(doc) || ledger.isRevived(doc);
    play.demand(Demand.STALE_IS_NOT_FRESH, young && valid, where, doc);
  }
}
