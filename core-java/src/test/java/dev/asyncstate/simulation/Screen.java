package dev.asyncstate.simulation;

import static dev.asyncstate.ForkOption.KEEP_STATE;
import static dev.asyncstate.ForkOption.SHARE_CACHE;
import static java.time.Duration.ofMillis;

import dev.asyncstate.Poller;
import dev.asyncstate.PollerBuilder;
import dev.asyncstate.Run;
import dev.asyncstate.Source;
import dev.asyncstate.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One place where the app shows data, and what it has asked for there. */
final class Screen {
  enum Kind {
    SOURCE(null),
    LEFT_LANE(null),
    RIGHT_LANE(null),
    SHARING_FORK(null),
    LONE_FORK(null),
    OF_A("a"),
    OF_B("b");

    static final List<Kind> ALL = List.of(values());

    /** The arguments that it is bound to, if any. */
    final String args;

    Kind(String args) {
      this.args = args;
    }

    boolean isFork() {
      return this == SHARING_FORK || this == LONE_FORK;
    }
  }

  private final Play play;
  private Subscription subscription;
  private Poller poller;
  private boolean retired;
  private int lapses;

  final App app;
  final Kind kind;
  final Source<String, Doc> source;
  final Ledger ledger;
  final List<Run<String, Doc>> runs = new ArrayList<>();

  /** Whether a step has been played here. */
  boolean visited;

  /** Whether it was stopped or cleared, and has had no subscriber or invalidation since. */
  boolean halted;

  /** The writes made here. */
  long written;

  /** The data of the last state that was judged. */
  Doc lastData;

  /** Whether the user has changed since its last run began, so that it may show the other's. */
  boolean mayShowOtherUser;

  /** Whether it had no subscriber at some time when it may have needed a reload. */
  private boolean wasAway;

  /** Whether it shows something that it has not been told to keep up with. */
  private boolean stopped;

  Screen(Play play, App app, Kind kind, boolean keepState) {
    this.play = play;
    this.app = app;
    this.kind = kind;
    source = sourceFor(kind, app.source, keepState);
    ledger = app.cache != null && kind != Kind.LONE_FORK ? play.shared : new Ledger();
    boolean seeded = kind == Kind.SOURCE && play.has(Option.INITIAL_VALUE_FROM_STORAGE);
    stopped = keepState || seeded;
    mayShowOtherUser = keepState && app.find(Kind.SOURCE).mayShowOtherUser;
  }

  private static Source<String, Doc> sourceFor(Kind kind, Source<String, Doc> root, boolean keep) {
    return switch (kind) {
      case SOURCE -> root;
      case LEFT_LANE, RIGHT_LANE -> root.lane(kind);
      case SHARING_FORK -> keep ? root.fork(SHARE_CACHE, KEEP_STATE) : root.fork(SHARE_CACHE);
      case LONE_FORK -> keep ? root.fork(KEEP_STATE) : root.fork();
      case OF_A, OF_B -> root.of(kind.args);
    };
  }

  String argsFor(Step step) {
    return kind.args == null ? step.args() : kind.args;
  }

  boolean isObserved() {
    return subscription != null;
  }

  /** Whether a Success here must equal the server once all is quiet. */
  boolean isKeptInformed() {
    boolean lacksStream = halted && kind.args != null && play.has(Option.LIVE_STREAM);
    return isObserved() && !wasAway && !stopped && !lacksStream;
  }

  void enter() {
    play.tell(() -> this + " is subscribed to");
    halted = false;
    if (kind.args != null || play.has(Option.RUN_ON_SUBSCRIBE)) {
      wasAway = false;
    }
    subscription =
        source.subscribe(
            state -> {
              if (!retired) {
                play.shown.judgeDelivery(this, state);
              }
            });
  }

  void leave() {
    play.tell(() -> this + " loses its subscriber");
    subscription.close();
    subscription = null;
    noteInvalidation();
  }

  void noteInvalidation() {
    if (!isObserved()) {
      wasAway = true;
      lapses++;
    }
  }

  void noteStop() {
    halted = true;
    stopped = true;
    lapses++;
  }

  void noteOtherUser() {
    if (kind.args == null) {
      mayShowOtherUser = true;
      noteStop();
    }
  }

  /** Judges the run's outcome, and notes what it proves about this screen. */
  void follow(Run<String, Doc> run) {
    int lapsesBefore = lapses;
    runs.add(run);
    run.subscribe(
        outcome -> {
          if (retired || !outcome.isSuccess()) {
            return;
          }
          Key key = outcome.getData().key();
          play.demand(Demand.OWN_KEY, key.args().equals(run.getArgs()), this, outcome);
          if (lapses == lapsesBefore) {
            play.demand(Demand.OWN_USER, key.user().equals(play.user), this, outcome);
            // Another run may have taken the state over, while its Pending was hidden or kept.
            boolean late = play.hidesPending() || play.has(Option.KEEP_PENDING);
            boolean shown = !late || source.getState() == outcome;
            if (shown && runs.get(runs.size() - 1) == run) {
              mayShowOtherUser = false;
              stopped = false;
              wasAway = !isObserved();
            }
          }
        });
  }

  void noteSwitch() {
    lapses++;
    noteOtherUser();
  }

  void poll(String args, boolean followsArgs) {
    PollerBuilder<String, Doc> polling = source.poller(args).every(ofMillis(250));
    poller = (followsArgs ? polling.followArgs() : polling).start();
  }

  boolean isPolling() {
    return poller != null;
  }

  void stopPolling() {
    if (poller != null) {
      noteStop();
      poller.close();
      poller = null;
    }
  }

  /** Its layers need not show any more. A cache must still come to hold what the server applies. */
  void dropWrites() {
    ledger.open &= ~written;
    if (ledger != play.shared) {
      ledger.forget(written);
    }
  }

  /** Nobody looks at it any more. */
  void retire() {
    retired = true;
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT);
  }
}
