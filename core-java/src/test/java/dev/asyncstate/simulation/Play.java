package dev.asyncstate.simulation;

import static java.time.Duration.ofMillis;

import dev.asyncstate.simulation.Coverage.Event;
import dev.asyncstate.testing.VirtualTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Supplier;

/** One playing of a script: the world, the app's current process, and the first broken demand. */
final class Play {
  private final Script script;
  private final Timeline timeline;
  private int events;
  private long[] eventTimes = new long[128];
  private Demand broken;

  final Coverage coverage;
  final VirtualTime time = new VirtualTime();
  final Server server = new Server(this);
  final Writes writes = new Writes(this);
  final Disk disk = new Disk(this);
  final Database database = new Database(this);
  final ScreenDemands shown = new ScreenDemands(this);
  final KeptDemands kept = new KeptDemands(this);

  String user = Key.USERS.get(0);
  int storageVersion;
  App app;

  /** The ledger of the source's cache. */
  Ledger shared;

  SnapshotMoves.Saved saved;
  boolean sawRestoredValue;

  private Play(Script script, Coverage coverage, Timeline timeline) {
    this.script = script;
    this.coverage = coverage;
    this.timeline = timeline;
  }

  /** Returns the first demand that the script breaks, or null. The timeline may be null. */
  static Demand run(Script script, Coverage coverage, Timeline timeline) {
    Play play = new Play(script, coverage, timeline);
    try {
      play.playAll();
    } catch (RuntimeException error) {
      play.uncaught(error);
    }
    return play.broken;
  }

  private void playAll() {
    script.options().forEach(coverage::count);
    start(new Ledger());
    for (Step step : script.steps()) {
      // Stored values and snapshots are ordered by the millisecond, so each step has its own.
      advance(1);
      server.reseed(step.luck());
      // What has a cache of its own would write to the table in no order with the others.
      boolean playable = !hasTruth() || step.screen() != Screen.Kind.LONE_FORK;
      if (playable && step.move().action.test(this, step)) {
        coverage.count(step.move());
      }
      judge();
      if (broken != null) {
        return;
      }
    }
    Ending.play(this);
    if (sawRestoredValue) {
      coverage.count(Event.RESTORED_VALUE_SHOWN);
    }
    demand(Demand.NOTHING_UNCAUGHT, true, "the play", "no error");
    app.exit();
  }

  void start(Ledger ledger) {
    tell(() -> "the app starts, for " + user);
    shared = ledger;
    database.disconnect();
    kept.forgetEntries();
    app = new App(this);
    app.open(Screen.Kind.SOURCE, /* keepState= */ false);
  }

  /** Makes the demands that hold between any two changes. */
  void judge() {
    if (app.restored) {
      shared.revivedUntilRestored.clear();
    }
    shown.judgeAll();
    kept.judgeAll();
  }

  /** Notes a broken demand rather than throwing, as the library would catch that in a listener. */
  void demand(Demand demand, boolean holds, Object where, Object what) {
    coverage.judged(demand);
    if (!holds && broken == null) {
      tell(() -> "BROKEN at " + where + ", by " + Timeline.describe(what));
      broken = demand;
    }
  }

  void uncaught(Throwable error) {
    Throwable cause = error;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (timeline != null && !(cause instanceof Outage)) {
      for (StackTraceElement frame : Arrays.stream(cause.getStackTrace()).limit(6).toList()) {
        tell(() -> "  at " + frame);
      }
    }
    demand(Demand.NOTHING_UNCAUGHT, cause instanceof Outage, "the library", error);
  }

  void tell(Supplier<String> line) {
    if (timeline != null && broken == null) {
      timeline.add(now(), line.get());
    }
  }

  boolean has(Option option) {
    return script.options().contains(option);
  }

  boolean stores() {
    return has(Option.CACHE) && has(Option.STORAGE);
  }

  boolean hasTier() {
    return stores() && has(Option.SECOND_TIER);
  }

  boolean hasSmallMemory() {
    return has(Option.TWO_ENTRIES) || (hasTier() && has(Option.SMALL_MEMORY));
  }

  boolean hasTruth() {
    return has(Option.CACHE)
        && has(Option.SOURCE_OF_TRUTH)
        && !stores()
        && !has(Option.DISCARD_AFTER);
  }

  /** A row whose fetch is not remembered is dated by its reading. It must not count as fresh. */
  boolean isTrueAge(Doc doc, Instant shown) {
    return hasTruth()
        ? shown.toEpochMilli() >= doc.producedAt()
        : shown.toEpochMilli() == doc.producedAt();
  }

  boolean streams() {
    return has(Option.LIVE_STREAM) || has(Option.SHORT_STREAM);
  }

  boolean hidesPending() {
    return has(Option.SKIP_PENDING) || has(Option.NEVER_PENDING);
  }

  int nextEvent() {
    if (++events == eventTimes.length) {
      eventTimes = Arrays.copyOf(eventTimes, 2 * events);
    }
    eventTimes[events] = now();
    return events;
  }

  long timeOf(int event) {
    return eventTimes[event];
  }

  long now() {
    return time.currentTimeMillis();
  }

  void advance(int millis) {
    time.advanceBy(ofMillis(millis));
  }

  /** Schedules something outside the app, which a crash does not stop. */
  void after(int millis, Runnable task) {
    time.schedule(ofMillis(millis), task);
  }
}
