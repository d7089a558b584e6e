package dev.asyncstate.internal.truth;

import dev.asyncstate.AbortReason;
import dev.asyncstate.internal.data.Entry;
import dev.asyncstate.internal.data.Guesses;
import dev.asyncstate.internal.data.KeyCall;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.keyed.WatchingCall;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.Stage;
import dev.asyncstate.internal.machine.Work;
import dev.asyncstate.internal.support.Roster;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call's way through the source of truth: it takes the query's first result, fetches if that
 * will not do, waits for the reply to come back through the query, and then only watches. Guarded
 * by the family's lock.
 */
final class Follower<A extends @Nullable Object, T extends @Nullable Object> implements Work {
  private enum Phase {
    OPENING,
    FETCHING,
    /** The fetch is over, and the query's next result ends the wait. */
    LANDING,
    RESTING,
    GONE
  }

  final WatchingCall<A, T> call;
  Roster.@Nullable Slot<Follower<A, T>> slot;
  private final Row<A, T> row;
  private final Stage<A, T> next;
  private final boolean queues;
  private Phase phase = Phase.OPENING;
  private @Nullable Fetch fetch;
  private @Nullable Throwable failure;

  /** The query's last result, or null if that was no value. */
  private @Nullable Entry<A> last;

  /** Whether the runs stay Pending until the fetch ends. */
  private boolean pending;

  Follower(Row<A, T> row, WatchingCall<A, T> call, Stage<A, T> next, boolean queues) {
    this.row = row;
    this.call = call;
    this.next = next;
    this.queues = queues;
  }

  boolean isOpening() {
    return phase == Phase.OPENING;
  }

  boolean fetchesNewest() {
    return fetch != null && !fetch.overtaken;
  }

  /** Returns whether its stream's value was overtaken, and nothing has made up for that yet. */
  boolean holdsLostValue() {
    return fetch != null && fetch.valueLost;
  }

  void forgetLostValue() {
    if (fetch != null) {
      fetch.valueLost = false;
    }
  }

  /**
   * Moves on with a result, and returns what to report. The two are apart because whoever sees the
   * entry arrive in its record must already know whether a fetch is under way.
   */
  Runnable take(@Nullable Entry<A> entry) {
    Phase before = phase;
    boolean vanished = entry == null && last != null;
    Entry<A> earlier = last;
    last = entry;
    if (before == Phase.OPENING) {
      RunKind kind = call.origin().kind;
      boolean willDo = kind.readsCache() && row.records.isFresh(entry);
      pending = !willDo && call.awaitsFetch();
      // A value of a stream that had not completed shows, and the stream is still opened.
      enter(willDo && entry != null && !entry.isLive() ? Phase.RESTING : Phase.FETCHING);
    } else if (before == Phase.LANDING) {
      pending = false;
      if (entry == null && failure == null) {
        failure =
            new NoSuchElementException(
                "The source of truth has no value after the reply was written to it");
      }
      enter(Phase.RESTING);
    } else if (before == Phase.RESTING && vanished) {
      enter(Phase.FETCHING);
    }
    return () -> report(before, earlier, entry);
  }

  private void enter(Phase entered) {
    phase = entered;
    call.setResting(entered == Phase.RESTING);
  }

  private void report(Phase before, @Nullable Entry<A> earlier, @Nullable Entry<A> entry) {
    if (phase == Phase.GONE) {
      return;
    }
    Throwable error = before == Phase.LANDING ? failure : null;
    if (error != null) {
      fail(error);
      return;
    }
    if (phase == Phase.FETCHING && before != Phase.FETCHING) {
      stopFetch(AbortReason.SUPERSEDED);
      Fetch begun = new Fetch();
      fetch = begun;
      begun.inner = next.start(begun);
    }
    if (entry == null) {
      return;
    }
    if (pending) {
      call.showMeanwhile(entry);
    } else if (before == Phase.RESTING && call.showsError() && !entry.endsFailure(fetch != null)) {
      call.showMeanwhile(entry);
      // As with no source of truth, a confirmed write ends no Failure.
      if (entry.reread && !row.echoes) {
        call.monitor().later(() -> endFailureIfChanged(earlier, entry));
      }
    } else {
      show(entry);
    }
  }

  private void show(Entry<A> entry) {
    call.show(entry);
    if (phase == Phase.RESTING) {
      call.endUnseenRuns(queues);
    }
  }

  /**
   * Many tables give a row again whenever any other changes, which must hide no error. Runs outside
   * the lock, for the data's {@code equals}.
   */
  private void endFailureIfChanged(@Nullable Entry<A> earlier, Entry<A> entry) {
    if (earlier == null || !Objects.deepEquals(earlier.<T>get(), entry.<T>get())) {
      call.monitor()
          .transact(
              () -> {
                if (phase == Phase.RESTING && call.showsError() && last != null && !row.echoes) {
                  show(last);
                }
              });
    }
  }

  private void land(@Nullable Throwable error) {
    if (phase != Phase.GONE) {
      failure = error;
      enter(Phase.LANDING);
    }
  }

  private void fail(Throwable error) {
    failure = null;
    pending = false;
    if (last != null && !row.records.options.keepsValues()) {
      call.showMeanwhile(last);
    }
    enter(Phase.RESTING);
    call.onShownError(error);
    call.endUnseenRuns(queues);
  }

  private void stopFetch(AbortReason reason) {
    Fetch stopped = fetch;
    if (stopped != null) {
      stopped.cancel(reason);
      stopped.end();
    }
  }

  void leave(AbortReason reason) {
    phase = Phase.GONE;
    stopFetch(reason);
    Roster.Slot.leave(slot);
  }

  @Override
  public void cancel(AbortReason reason) {
    if (phase != Phase.GONE) {
      leave(reason);
      row.proceed();
    }
  }

  /** One call of the producer, with its retries. */
  private final class Fetch extends ForwardingCall<A, T> {
    private final KeyCall<A> since = new KeyCall<>(row.record);
    private boolean answered;
    private boolean reopened;
    private boolean overtaken;
    private boolean valueLost;
    private long order;

    /** The latest value, while a first load waits for a request whose guess it might double. */
    private @Nullable Value<A> held;

    Fetch() {
      super(call);
      row.records.begin(since);
    }

    void end() {
      fetch = null;
      row.records.end(since);
      monitor().next(row::doubtAbandonedValue);
    }

    @Override
    public Value<A> basis(@Nullable Value<A> emitted) {
      return emitted == null ? super.basis(null) : since.missed.catchUp(emitted, monitor());
    }

    @Override
    public void onValue(Value<A> reply, boolean isLast) {
      Guesses<A> guesses = row.records.layers.guesses;
      boolean waits = last == null && guesses.isSending(row.record);
      if (waits && answered && held != reply) {
        // A later value has the writes so far, but not those that are confirmed while it waits.
        since.missed.restart(false);
      }
      held = waits ? reply : null;
      if (held != null) {
        whenAnswered(
            () -> {
              if (held == reply) {
                onValue(reply, isLast);
              }
            });
        return;
      }
      // A stream's later value is as new as the moment of its emit.
      order = answered && !reopened ? row.records.nextOrder() : since.order;
      answered = true;
      reopened = false;
      Value<A> value = since.missed.onReply(reply, monitor());
      if (isLast) {
        end();
      }
      if (last != null && guesses.refuseReplyOverShown(row.record)) {
        row.afterWrites(() -> land(null));
        return;
      }
      overtaken = row.isOvertaken(order);
      valueLost = overtaken;
      if (overtaken) {
        monitor().next(row::doubtAbandonedValue);
      }
      row.reply(
          since.invalidated ? value.invalidated() : value,
          order,
          isLast ? null : this,
          Follower.this::land);
    }

    @Override
    public void onProgress(int attempt, @Nullable Double fraction, @Nullable Throwable lastError) {
      // A stream that is opened again is a fetch that begins now.
      if (lastError != null && answered) {
        reopened = true;
        since.order = row.records.nextOrder();
        since.missed.restart(false);
      }
      super.onProgress(attempt, fraction, lastError);
    }

    private void whenAnswered(Runnable report) {
      row.records.layers.guesses.await(
          () -> {
            if (fetch == this) {
              report.run();
            }
          });
    }

    @Override
    public void onShownError(Throwable error) {
      if (held != null) {
        whenAnswered(() -> onShownError(error));
      } else if (answered) {
        // After the result of the reply before it, which would otherwise replace the Failure.
        row.afterWrites(() -> land(error));
      } else {
        fail(error);
      }
    }

    @Override
    public void onError(Throwable error) {
      if (held != null) {
        whenAnswered(() -> onError(error));
        return;
      }
      end();
      onShownError(error);
    }

    @Override
    public void onComplete() {
      if (held != null) {
        whenAnswered(this::onComplete);
        return;
      }
      end();
      row.completeStream(order);
    }

    @Override
    public void onDecline() {
      Follower.this.cancel(AbortReason.REQUESTED);
      call.onDecline();
    }
  }
}
