package dev.asyncstate.simulation.tracker;

import static java.time.Duration.ofMillis;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Outbox;
import dev.asyncstate.Pages;
import dev.asyncstate.simulation.Timeline;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.testing.VirtualTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One playing of a script: the world, the tracker's process, and the first broken demand. */
final class Play {
  /** A situation that the plays are there to reach. */
  enum Event {
    REQUEST_LOST,
    REPLY_LOST,
    DISK_REFUSED,
    REPEAT_IGNORED,
    CONFIRMED_AFTER_RESTART,
    DRAFT_MOVED
  }

  /**
   * A name is the arguments of {@code of}, or those of a lane or of a fork that shares the cache.
   */
  static final List<String> SCREENS =
      List.of(
          "list1",
          "list2",
          "feed1",
          "feed2",
          "i2",
          "i3",
          "list1 lane",
          "feed1 fork",
          "i3 lane",
          "list2 fork",
          "feed2 lane",
          "i3 fork");

  private final Script script;
  private final Map<Enum<?>, long[]> counts;
  private final Timeline timeline;
  private final Map<String, Map<String, StoredEntry>> disks = new HashMap<>();
  private Demand broken;

  final VirtualTime time = new VirtualTime();
  final Server server;
  final List<Fate> fates = new ArrayList<>();
  final Set<String> open = new LinkedHashSet<>(List.of("list1", "feed1", "i3"));
  String user = Server.USERS.get(0);
  Map<String, Object> table = new HashMap<>();
  int lastPlace;
  int pushes;
  boolean online;
  boolean diskFull;
  boolean diskRefused;
  Client client;

  /** Whether the caches have had news that only their own storage can carry over a crash. */
  boolean hadNews;

  private Play(Script script, Map<Enum<?>, long[]> counts, Timeline timeline) {
    this.script = script;
    this.counts = counts;
    this.timeline = timeline;
    server = new Server(this);
    online = !has(Script.Option.STARTS_OFFLINE);
  }

  /** Returns the first demand that the script breaks, or null. The timeline may be null. */
  static Demand run(Script script, Map<Enum<?>, long[]> counts, Timeline timeline) {
    Play play = new Play(script, counts, timeline);
    try {
      play.playAll();
    } catch (RuntimeException error) {
      play.uncaught(error);
    }
    return play.broken;
  }

  private void playAll() {
    script.options().forEach(this::count);
    if (has(Script.Option.SIDE_SCREENS)) {
      open.addAll(SCREENS.subList(6, 9));
    }
    Moves moves = new Moves(this);
    launch();
    client.joinLate();
    advance(300);
    for (int page = 0; page < 2 && has(Script.Option.SCROLLED); page++) {
      moves.scroll(/* down= */ true);
      advance(300);
    }
    for (Script.Step step : script.steps()) {
      advance(1);
      server.reseed(step.variant());
      if (moves.make(step)) {
        count(step.move());
      }
      client.joinLate();
      judge();
      if (broken != null) {
        return;
      }
    }
    end(moves);
  }

  /** The network and the disk mend, and each user comes back for long enough. */
  private void end(Moves moves) {
    tell(() -> "the network and the disk mend");
    server.lossy = false;
    diskFull = false;
    online = true;
    client.online.set(true);
    List<Outbox.Write> failed = new ArrayList<>();
    for (String unused : Server.USERS) {
      advance(30_000);
      SCREENS.subList(0, 6).forEach(client::open);
      drafts().forEach(client::open);
      advance(30_000);
      client.screens.values().forEach(Screen::judgeEnd);
      for (Outbox.Write write : client.outbox.writes().getState()) {
        if (write.getStatus() == Outbox.Status.FAILED) {
          failed.add(write);
        }
      }
      moves.switchUser();
    }
    for (Outbox.Write write : client.outbox.writes().getState()) {
      demand(Demand.SETTLES, failed.contains(write), write);
    }
    for (Fate fate : fates) {
      boolean listed =
          failed.stream().anyMatch(write -> write.getIdempotencyKey().equals(fate.idempotencyKey));
      demand(Demand.KEPT_UNTIL_APPLIED, !fate.owed || fate.applied || listed, fate.edit);
      demand(Demand.APPLIED_OR_REPORTED, fate.applied || fate.failed || fate.givenUp, fate.edit);
    }
    demand(Demand.NOTHING_UNCAUGHT, true, "no error");
  }

  void launch() {
    tell(() -> "the app starts, for " + user);
    client = new Client(this);
    client.start();
  }

  void pushChange() {
    tell(() -> "a push message invalidates all");
    hadNews = true;
    pushes++;
    client.invalidate();
  }

  void onOutcome(AsyncState<Edit, Issue> outcome) {
    tell(() -> "  reported: " + Timeline.describe(outcome));
    if (outcome.getArgs().number() == 0) {
      return; // It was made while logged out, and has been judged.
    }
    Fate fate = fates.get(outcome.getArgs().number() - 1);
    if (outcome.isSuccess()) {
      demand(Demand.SUCCESS_IS_TRUE, fate.applied, fate.edit);
      fate.succeeded = true;
      fate.confirmedBy = client;
      if (has(Script.Option.TABLES)) {
        Stream.of("list1", "list2")
            .filter(list -> !client.fetched.contains(user + list) || client.hasLetGoOf(list))
            .forEach(fate.missedBy::add);
      }
      if (hasSecondTier()) {
        Stream.concat(SCREENS.subList(0, 6).stream(), drafts().stream())
            .filter(args -> !client.hasInMemory(args))
            .forEach(fate.missedByTier::add);
      }
      if (fate.maker != client) {
        count(Event.CONFIRMED_AFTER_RESTART);
      }
    } else {
      demand(Demand.FAILURE_IS_REPORTED_ONCE, fate.reporter == null, fate.edit);
      fate.failed = true;
      fate.reporter = client;
    }
  }

  /** Returns the temporary ids on which the user can open a screen. */
  List<String> drafts() {
    return fates.stream()
        .filter(fate -> hasRedirects() && fate.edit.kind() == Edit.Kind.CREATE)
        .filter(fate -> fate.edit.user().equals(user))
        .map(fate -> fate.origin)
        .toList();
  }

  Fate creationOf(String origin) {
    return fates.stream().filter(fate -> fate.origin.equals(origin)).findFirst().orElseThrow();
  }

  void judge() {
    if (client.started) {
      client.screens.values().forEach(Screen::judgeWrites);
    }
  }

  /** A list that came from the server reaches down to the oldest row, or has a further page. */
  void demandWhole(Object value, Object where) {
    if (!has(Script.Option.INITIAL_LISTS)) {
      return;
    }
    Object rows = value instanceof Pages<?> pages && !pages.hasNext() ? pages.getItems() : value;
    if (rows instanceof List<?> list) {
      demand(
          Demand.PARTIAL_LIST_IS_NO_VALUE,
          list.stream().anyMatch(row -> ((Issue) row).id().equals(Server.OLDEST))
              || fates.stream()
                  .map(fate -> fate.edit)
                  .anyMatch(it -> it.kind() == Edit.Kind.DELETE && it.id().equals(Server.OLDEST)),
          where);
    }
  }

  /** Notes a broken demand rather than throwing, as the library would catch that in a listener. */
  void demand(Demand demand, boolean holds, Object what) {
    count(demand);
    if (!holds && broken == null) {
      tell(() -> "BROKEN by " + what);
      broken = demand;
    }
  }

  void uncaught(Throwable error) {
    if (error.getCause() instanceof Drive.Full) {
      return;
    }
    Arrays.stream(error.getStackTrace()).limit(6).forEach(frame -> tell(() -> "  at " + frame));
    demand(Demand.NOTHING_UNCAUGHT, false, error);
  }

  void tell(Supplier<String> line) {
    if (timeline != null && broken == null) {
      timeline.add(time.currentTimeMillis(), line.get());
    }
  }

  void count(Enum<?> what) {
    counts.computeIfAbsent(what, unused -> new long[1])[0]++;
  }

  boolean hasCaches() {
    return !has(Script.Option.SMALL_CACHES) || !has(Script.Option.NEVER_FRESH);
  }

  boolean hasRedirects() {
    return has(Script.Option.REDIRECTS) && hasCaches();
  }

  boolean hasSecondTier() {
    return has(Script.Option.STORED_CACHES)
        && has(Script.Option.SMALL_CACHES)
        && has(Script.Option.READS_BY_KEY);
  }

  boolean has(Script.Option option) {
    return script.options().contains(option);
  }

  Map<String, StoredEntry> disk(String name) {
    return disks.computeIfAbsent(name, unused -> new TreeMap<>());
  }

  void advance(int millis) {
    time.advanceBy(ofMillis(millis));
  }
}
