package dev.asyncstate.simulation.tracker;

import static java.time.Duration.ofMillis;

import dev.asyncstate.Page;
import dev.asyncstate.RunContext;
import dev.asyncstate.StreamContext;
import java.io.EOFException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Each user's issues, newest first, behind a network that delays and loses messages. */
final class Server {
  static final List<String> USERS = List.of("ann", "bob");
  static final String OLDEST = "i1";
  private static final int PAGE_SIZE = 2;
  private static final int[] LATENCIES = {1, 8, 30, 120};

  private final Play play;
  private final Map<String, List<Issue>> issues = new HashMap<>();
  private final Map<String, Issue> replies = new HashMap<>();
  private final Map<String, Fate> writesByKey = new HashMap<>();
  private final Map<String, Integer> lastApplied = new HashMap<>();

  /** By user and id. Such a row keeps its offset and its detail page. */
  private final Set<String> deleted = new HashSet<>();

  private final List<Runnable> streams = new ArrayList<>();
  private SplittableRandom luck = new SplittableRandom(0);

  boolean lossy;

  Server(Play play) {
    this.play = play;
    lossy = play.has(Script.Option.LOSSY_NETWORK);
    for (String user : USERS) {
      issues.put(user, new ArrayList<>());
      for (int left = play.has(Script.Option.TWO_PAGES) ? 5 : 3; left > 0; left--) {
        insert(user, null);
      }
    }
  }

  void reseed(int seed) {
    luck = new SplittableRandom(seed);
  }

  List<Issue> rows(String user) {
    return listed(issues.get(user));
  }

  private List<Issue> listed(List<Issue> rows) {
    return rows.stream().filter(row -> !deleted.contains(row.user() + row.id())).toList();
  }

  /** Where the cursor is an offset, a new row shifts others into the next page. */
  Page<Integer, Issue> page(String user, int cursor) {
    List<Issue> rows = issues.get(user);
    boolean byNumber = play.has(Script.Option.TWO_PAGES);
    int offset =
        byNumber && cursor > 0
            ? (int) rows.stream().filter(row -> row.number() > cursor).count()
            : cursor;
    int end = Math.min(offset + PAGE_SIZE, rows.size());
    List<Issue> items = listed(rows.subList(offset, end));
    return end == rows.size()
        ? new Page<>(items, null)
        : new Page<>(items, byNumber ? rows.get(end).number() : end);
  }

  Issue find(String user, String id) {
    return issues.get(user).stream().filter(row -> row.id().equals(id)).findAny().orElse(null);
  }

  Issue createdBy(Fate create) {
    return find(create.edit.user(), replies.get(create.idempotencyKey).id());
  }

  /** Each user's ids count from 1, so one user's id means another row to the next. */
  Issue insert(String user, String origin) {
    String id = "i" + (issues.get(user).size() + 1);
    Issue row = new Issue(user, id, origin == null ? id : origin, 0, 0);
    issues.get(user).add(0, row);
    announce();
    return row;
  }

  private int latency() {
    return LATENCIES[luck.nextInt(LATENCIES.length)];
  }

  <T> CompletableFuture<T> read(Client client, RunContext<?, ?> run, Function<String, T> query) {
    CompletableFuture<T> reply = new CompletableFuture<>();
    String user = (String) run.getPayload().get(Client.USER);
    if (run.getArgs() instanceof String id && id.startsWith("tmp")) {
      play.demand(Demand.DRAFT_IS_NOT_FETCHED, !Draft.isKnown(play, play.creationOf(id), user), id);
    }
    int back = latency();
    client.schedule(
        ofMillis(latency()),
        () -> {
          T found = user == null ? null : query.apply(user);
          if (found == null) {
            reply.completeExceptionally(new Refused());
            return;
          }
          play.tell(() -> "  the server reads " + run.getArgs() + ": " + found);
          client.schedule(ofMillis(back), () -> reply.complete(found));
        });
    return reply;
  }

  /** The first value may be old when it comes. Later ones are as new as their emit. */
  <T> void stream(Client client, StreamContext<String, T> run, Function<String, T> query) {
    String user = (String) run.getPayload().get(Client.USER);
    var unused =
        read(client, run, query)
            .thenAccept(
                first -> {
                  List<T> sent = new ArrayList<>(List.of(first));
                  Runnable emit =
                      () -> {
                        T now = query.apply(user);
                        if (!now.equals(sent.set(0, now))) {
                          run.emit(now);
                        }
                      };
                  Runnable onChange = () -> client.schedule(ofMillis(latency()), emit);
                  streams.add(onChange);
                  run.onFinish(() -> streams.remove(onChange));
                  run.emit(first);
                  onChange.run();
                })
            .exceptionally(
                error -> {
                  run.fail(error);
                  return null;
                });
  }

  private void announce() {
    streams.forEach(Runnable::run);
  }

  /** The cause of the refusal is gone. */
  void relent(Fate fate) {
    fate.invalid = false;
    replies.remove(fate.idempotencyKey);
  }

  CompletableFuture<Issue> write(Client client, RunContext<Edit, Issue> run) {
    play.demand(
        Demand.SENT_FOR_ITS_USER, run.getRunUser().equals(run.getArgs().user()), run.getArgs());
    Edit edit = run.getArgs();
    String key = run.getIdempotencyKey();
    judgeAttempt(edit, key);
    CompletableFuture<Issue> reply = new CompletableFuture<>();
    int loss = lossy ? luck.nextInt(6) : -1;
    boolean requestLost = loss == 0 || !play.online;
    int back = latency();
    Fate fate = play.fates.get(edit.number() - 1);
    int place = fate.place;
    // A request that has left goes on, whatever becomes of its process.
    play.time.schedule(
        ofMillis(latency()),
        () -> {
          // One from before a retry still has what made the server refuse it.
          Issue row = requestLost || place != fate.place ? null : receive(edit, key);
          client.schedule(
              ofMillis(back),
              () -> {
                if (requestLost || loss == 1 || !play.online) {
                  play.tell(() -> "  no reply comes to " + edit);
                  fate.unanswered = true;
                  play.count(requestLost ? Play.Event.REQUEST_LOST : Play.Event.REPLY_LOST);
                  reply.completeExceptionally(new Lost());
                } else if (row == null) {
                  reply.completeExceptionally(new Refused());
                } else {
                  play.tell(() -> "  the reply comes to " + edit);
                  reply.complete(row);
                }
              });
        });
    return reply;
  }

  private void judgeAttempt(Edit edit, String key) {
    play.tell(() -> "  attempt of " + edit);
    Fate fate = play.fates.get(edit.number() - 1);
    fate.knownTo = play.client;
    if (fate.idempotencyKey == null) {
      fate.idempotencyKey = key;
      play.demand(Demand.ONE_KEY_PER_WRITE, writesByKey.put(key, fate) == null, edit);
      play.demand(
          Demand.STORED_BEFORE_SENT,
          !fate.isDurable() || play.disk(Client.OUTBOX).containsKey(key),
          edit);
    }
    play.demand(Demand.ONE_KEY_PER_WRITE, key.equals(fate.idempotencyKey), edit);
    play.demand(Demand.SENT_FOR_ITS_USER, edit.user().equals(play.user), edit);
    play.demand(Demand.GIVEN_UP_IS_NOT_SENT, !fate.erased, edit);
    if (edit.kind() != Edit.Kind.CREATE && fate.edit.id().startsWith("tmp")) {
      Fate create = play.creationOf(fate.origin);
      if (create.applied && !create.givenUp) {
        play.demand(Demand.SENT_TO_THE_REAL_ID, find(edit.user(), edit.id()) != null, edit);
      }
    }
  }

  /** Returns null if it refuses the write. */
  private Issue receive(Edit edit, String key) {
    if (replies.containsKey(key)) {
      play.count(Play.Event.REPEAT_IGNORED);
      return replies.get(key);
    }
    Fate fate = play.fates.get(edit.number() - 1);
    // No client can keep the order of a request that it has let go of, so the server does.
    boolean overtaken = fate.givenUp && lastApplied.getOrDefault(edit.user(), 0) > fate.place;
    Issue row = fate.invalid || overtaken ? null : apply(edit);
    replies.put(key, row);
    fate.applied = row != null;
    play.tell(() -> "  the server " + (row == null ? "refuses " : "applies ") + edit);
    if (fate.applied && fate.isDurable() && !fate.givenUp) {
      Integer last = lastApplied.put(edit.user(), fate.place);
      play.demand(Demand.IN_ORDER, last == null || last < fate.place, edit);
    }
    if (fate.applied && (fate.givenUp || (!fate.isDurable() && fate.maker != play.client))) {
      // No process waits for it, so it is like a change by someone else.
      play.pushChange();
    }
    return row;
  }

  private Issue apply(Edit edit) {
    if (edit.kind() == Edit.Kind.CREATE) {
      return insert(edit.user(), edit.id());
    }
    issues.get(edit.user()).replaceAll(row -> row.edited(edit));
    if (edit.kind() == Edit.Kind.DELETE) {
      deleted.add(edit.user() + edit.id());
    }
    announce();
    return find(edit.user(), edit.id());
  }

  /** Like {@link Refused}, it has no stack trace, which would cost more than a play. */
  static final class Lost extends EOFException {
    @Override
    public synchronized Throwable fillInStackTrace() {
      return this;
    }
  }

  static final class Refused extends Exception {
    Refused() {
      super("400", null, false, false);
    }
  }
}
