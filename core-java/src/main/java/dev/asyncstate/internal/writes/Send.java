package dev.asyncstate.internal.writes;

import dev.asyncstate.AbortReason;
import dev.asyncstate.AsyncState;
import dev.asyncstate.internal.data.Value;
import dev.asyncstate.internal.keyed.Invalidation;
import dev.asyncstate.internal.machine.Call;
import dev.asyncstate.internal.machine.ForwardingCall;
import dev.asyncstate.internal.machine.Machine;
import dev.asyncstate.internal.machine.RunKind;
import dev.asyncstate.internal.machine.RunState;
import dev.asyncstate.internal.machine.Work;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One write of a mutation: its run, its guesses in the targets, and its attempts. The targets
 * settle before the run has its outcome. Unless noted, call outside any lock.
 */
final class Send<A extends @Nullable Object, R extends @Nullable Object>
    implements Work, RunState.Stored {
  private final Sender<A, R> sender;
  private final Machine<A, R> machine;
  private final int clears;
  private final Owner owner;

  /** The same user, with the payloads that the sources had as this run began. */
  private final Owner current;

  private final BooleanSupplier mayBeHeard;
  final RunState<A, R> run;

  /** A reply to an earlier write may replace them. */
  volatile A args;

  /** Null unless it goes through an outbox. */
  final @Nullable Keeper<A, R> keeper;

  private volatile List<Target<A, R, ?, ?>.Guess> guesses = Collections.emptyList();

  /** The targets that have had another payload than the write's, and so do not show it. */
  private volatile List<Target<A, R, ?, ?>> missed = Collections.emptyList();

  /** Whether some attempt may have reached the server unanswered. */
  private volatile boolean inDoubt;

  /** With no outbox, what ended the last attempt. */
  private volatile @Nullable Throwable retriedAfter;

  // Guarded by the machine's lock. The call is null before the start and after the end.
  private @Nullable Call<A, R> call;
  private @Nullable Work attempt;

  Send(
      Sender<A, R> sender,
      A args,
      String idempotencyKey,
      Owner owner,
      Owner current,
      @Nullable Keeper<A, R> keeper) {
    this.sender = sender;
    this.machine = sender.machine;
    this.clears = machine.clearCount();
    this.owner = owner;
    this.current = current;
    this.mayBeHeard = sender.whileUserIs(current.name);
    this.args = args;
    this.keeper = keeper;
    this.run = new RunState<>(machine, RunKind.SEND, args);
    run.idempotencyKey = idempotencyKey;
    run.lasting = true;
    run.keeperNote = this;
  }

  /**
   * Shows the changes in the sources that have its payload, and starts the run. If a key function
   * throws, nothing has happened.
   */
  void start() {
    missed = sender.targets;
    List<Target<A, R, ?, ?>.Guess> made = guessWhereMissed(current);
    // The run first, so that a listener's own send comes after this one.
    Runnable starting =
        machine.monitor.prepare(
            () -> machine.admit(run, admitted -> machine.start(run, this::begin)));
    Changes changes = new Changes();
    if (run.getOutcome() == null) {
      made.forEach(guess -> guess.show(changes));
      if (keeper == null) {
        made.forEach(guess -> guess.setSent(true, changes));
      } else {
        changes.addEffects(keeper.enlist(this));
      }
    }
    changes.addEffects(starting);
    // An abort from another thread may have come before the changes showed.
    changes.addEffects(
        () -> {
          if (run.getOutcome() instanceof AsyncState.Aborted) {
            takeBack(false, null);
          }
        });
    changes.apply();
  }

  private List<Target<A, R, ?, ?>.Guess> guessWhereMissed(Owner now) {
    List<Target<A, R, ?, ?>.Guess> made = new ArrayList<>();
    List<Target<A, R, ?, ?>> left = new ArrayList<>(missed);
    for (int i = 0; i < sender.targets.size(); i++) {
      Target<A, R, ?, ?> target = sender.targets.get(i);
      if (owner.showsIn(now, i) && left.remove(target)) {
        made.add(target.guess(sender.name, args, now.payloadOf(i), keeper != null));
      }
    }
    List<Target<A, R, ?, ?>.Guess> all = new ArrayList<>(guesses);
    all.addAll(made);
    guesses = all;
    missed = left;
    return made;
  }

  /** Returns whether a source has come to have the write's payload, and now shows it. */
  boolean showWherePayloadIsBack() {
    if (missed.isEmpty()) {
      return false;
    }
    Changes changes = new Changes();
    List<Target<A, R, ?, ?>.Guess> made = guessWhereMissed(sender.owner());
    for (Target<A, R, ?, ?>.Guess guess : made) {
      guess.show(changes);
      if (inDoubt) {
        guess.setSent(false, changes);
      }
    }
    changes.apply();
    if (run.getOutcome() instanceof AsyncState.Aborted) {
      takeBack(false, null);
    }
    return !made.isEmpty();
  }

  /** Gives the run a Failure, with nothing shown and nothing sent. */
  void refuse(Throwable error) {
    machine.monitor.transact(
        () ->
            machine.admit(
                run,
                admitted -> {
                  machine.start(run, unused -> reason -> {});
                  machine.fail(run, error);
                }));
  }

  /** Runs under the lock. */
  private Work begin(Call<A, R> outer) {
    call = outer;
    if (keeper == null) {
      startAttempt(1, null, current.name());
    }
    return this;
  }

  /** Makes an attempt for the outbox. */
  void attempt(int number, @Nullable Throwable lastError) {
    inDoubt = true;
    setSent(true);
    String user = (owner.isNobody() ? sender.owner() : current).name();
    machine.monitor.transact(() -> startAttempt(number, lastError, user));
  }

  /** The outbox will try again, or an earlier process may have tried. */
  void setSent(boolean sending) {
    inDoubt = true;
    Changes changes = new Changes();
    guesses.forEach(guess -> guess.setSent(sending, changes));
    changes.apply();
  }

  private void startAttempt(int number, @Nullable Throwable lastError, @Nullable String user) {
    Call<A, R> outer = call;
    if (outer != null) {
      if (lastError != null) {
        outer.onProgress(number, null, lastError);
      }
      attempt = machine.options.pipeline().start(new Attempting(outer, number, user));
    }
  }

  /** Lays its changes over those of an earlier write that has only now been shown. */
  void moveToTop() {
    Changes changes = new Changes();
    rewrite(args, true, changes);
    changes.apply();
  }

  void rewrite(A next, boolean toTop, Changes changes) {
    List<Target<A, R, ?, ?>.Guess> rewritten = new ArrayList<>();
    guesses.forEach(guess -> rewritten.add(guess.rewrite(next, toTop, changes)));
    guesses = rewritten;
    args = next;
  }

  Owner ownerNow() {
    return sender.owner();
  }

  boolean isForAnotherUser() {
    return !owner.maySendAs(sender.owner());
  }

  /** Ends an attempt whose producer might use the next user's credentials. */
  void withhold() {
    if (keeper != null) {
      keeper.onOtherUser(this);
      return;
    }
    machine.monitor.transact(
        () -> {
          if (attempt != null) {
            attempt.cancel(AbortReason.SUPERSEDED);
          }
        });
    Throwable error = retriedAfter;
    fail(
        error != null
            ? error
            : new IllegalStateException(
                "The write was not sent, as the user or a payload of its sources has changed"),
        inDoubt);
  }

  @Override
  public @Nullable CompletableFuture<@Nullable Void> whenStored() {
    return keeper == null ? null : keeper.whenStored(run);
  }

  @Override
  public boolean isInOutbox() {
    return keeper != null;
  }

  @Override
  public BooleanSupplier mayBeHeard() {
    return mayBeHeard;
  }

  void onRewritten() {
    sender.revise();
  }

  /** Confirms the guesses along with the other changes, and then ends the run. */
  void succeed(Value<A> reply, Changes changes) {
    guesses.forEach(guess -> guess.confirm(args, reply.<R>get(), changes));
    changes.apply();
    invalidateOthers();
    end(outer -> outer.onValue(reply, true));
  }

  void fail(Throwable error, boolean fateUnknown) {
    takeBack(fateUnknown, error);
    end(outer -> outer.onError(error));
  }

  private void takeBack(boolean fateUnknown, @Nullable Throwable error) {
    Changes changes = new Changes();
    guesses.forEach(guess -> guess.remove(fateUnknown, error, changes));
    changes.apply();
    if (fateUnknown) {
      invalidateOthers();
    }
  }

  private void putOff() {
    Changes changes = new Changes();
    OutboxQueue outbox = Objects.requireNonNull(sender.route).outbox;
    String key = Objects.requireNonNull(run.idempotencyKey);
    guesses.forEach(guess -> guess.putOff(outbox, key, changes));
    changes.apply();
  }

  /** After a log-out no request may follow. */
  private void invalidateOthers() {
    if (clears == machine.clearCount()) {
      missed.forEach(target -> Invalidation.all(target.machine));
      guesses.forEach(guess -> guess.invalidateIfCleared());
      Invalidation.all(sender.invalidated);
    }
  }

  private void end(Consumer<Call<A, R>> ending) {
    machine.monitor.transact(
        () -> {
          Call<A, R> outer = call;
          call = null;
          if (outer != null) {
            ending.accept(outer);
          }
        });
  }

  CompletableFuture<?> flushTargets() {
    return CompletableFuture.allOf(
        sender.targets.stream().map(Target::flush).toArray(CompletableFuture<?>[]::new));
  }

  /** As closed, a write stays in its outbox. Any other reason discards it. */
  void abort(AbortReason reason, String message) {
    machine.monitor.transact(() -> machine.abort(run, reason, message));
  }

  /** Runs under the lock. */
  @Override
  public void cancel(AbortReason reason) {
    call = null;
    if (attempt != null) {
      attempt.cancel(reason);
    }
    boolean kept = keeper != null && reason == AbortReason.CLOSED;
    machine.monitor.later(kept ? this::putOff : () -> takeBack(keeper == null || inDoubt, null));
    if (keeper != null) {
      machine.monitor.later(() -> keeper.onAborted(this, kept));
    }
  }

  /** The outbox's side of a write. Called outside any lock. */
  interface Keeper<A extends @Nullable Object, R extends @Nullable Object> {
    /** Gives the write its place in line, and returns the effects that this has. */
    Runnable enlist(Send<A, R> send);

    void onReply(Send<A, R> send, Value<A> reply);

    void onError(Send<A, R> send, Throwable error);

    void onAborted(Send<A, R> send, boolean kept);

    /** An attempt has stopped short of the producer, as the user has changed. */
    void onOtherUser(Send<A, R> send);

    CompletableFuture<@Nullable Void> whenStored(RunState<?, ?> run);
  }

  /** One way through the pipeline. */
  private final class Attempting extends ForwardingCall<A, R> {
    private final int number;
    private final A itsArgs = args;
    private final @Nullable String user;

    Attempting(Call<A, R> outer, int number, @Nullable String user) {
      super(outer);
      this.number = number;
      this.user = user;
    }

    @Override
    public @Nullable String user() {
      return user;
    }

    @Override
    public A getArgs() {
      return itsArgs;
    }

    @Override
    public int attempt() {
      return number;
    }

    @Override
    public void onProgress(int attempt, @Nullable Double fraction, @Nullable Throwable lastError) {
      if (lastError != null) {
        monitor().later(() -> beforeRetry(lastError));
      }
      super.onProgress(attempt, fraction, lastError);
    }

    private void beforeRetry(Throwable lastError) {
      inDoubt = inDoubt || Fate.isUnknownAfter(lastError);
      retriedAfter = lastError;
    }

    /** The first value is the reply. */
    @Override
    public void onValue(Value<A> reply, boolean last) {
      stop(!last);
      monitor()
          .later(
              keeper == null
                  ? () -> succeed(reply, new Changes())
                  : () -> keeper.onReply(Send.this, reply));
    }

    @Override
    public void onShownError(Throwable error) {
      stop(true);
      onError(error);
    }

    @Override
    public void onError(Throwable error) {
      monitor()
          .later(
              keeper == null
                  ? () -> fail(error, inDoubt || Fate.isUnknownAfter(error))
                  : () -> keeper.onError(Send.this, error));
    }

    private void stop(boolean stillWorking) {
      if (stillWorking && attempt != null) {
        attempt.cancel(AbortReason.SUPERSEDED);
      }
    }
  }
}
