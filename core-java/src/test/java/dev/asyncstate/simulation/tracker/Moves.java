package dev.asyncstate.simulation.tracker;

import dev.asyncstate.Mutation;
import dev.asyncstate.Outbox;
import dev.asyncstate.Run;
import java.util.HashMap;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** What the user and the world do to the tracker. */
final class Moves {
  private static final List<Integer> WAITS = List.of(1, 3, 9, 25, 50, 130, 400);

  private static final String NOBODY = "nobody";

  private final Play play;

  Moves(Play play) {
    this.play = play;
  }

  /** Returns whether the move applied. */
  boolean make(Script.Step step) {
    boolean started = play.client.started;
    return switch (step.move()) {
      case WAIT -> letTimePass(step.pick(WAITS));
      case CREATE -> create(step);
      case RENAME -> edit(Edit.Kind.RENAME, step);
      case LATE_RENAME -> renameLate(step);
      case DELETE -> edit(Edit.Kind.DELETE, step);
      case RETRY -> started && retry(step);
      case LABEL -> edit(Edit.Kind.LABEL, step);
      case DISCARD -> started && discard(step);
      case OPEN_OR_LEAVE -> started && openOrLeave(step.pick(Play.SCREENS));
      case OPEN_OR_LEAVE_DRAFT -> started && openOrLeaveDraft(step);
      case REFRESH -> refresh(step.pick(screensAndOpenDrafts()));
      case NEXT_PAGE -> scroll(/* down= */ true);
      case PREVIOUS_PAGE -> scroll(/* down= */ false);
      case SHIFT_ROWS -> shiftRows();
      case TOGGLE_NETWORK -> toggleNetwork();
      case SWITCH_USER -> switchUser();
      case LOG_OUT -> logOut(step);
      case FILL_DISK -> fillDisk();
      case RESTART -> restart();
      case CRASH -> crash();
    };
  }

  private boolean letTimePass(int millis) {
    play.advance(millis);
    return true;
  }

  private boolean create(Script.Step step) {
    String id = "tmp" + (play.fates.size() + 1);
    send(Edit.Kind.CREATE, id, id, step);
    // Many apps go straight to the new item.
    if (play.hasRedirects() && play.client.started && step.variant() % 2 == 0) {
      openOrLeave(id);
    }
    return true;
  }

  /** The user can edit only a row that shows. A label does not wait, so it needs a real id. */
  private boolean edit(Edit.Kind kind, Script.Step step) {
    List<Issue> rows =
        play.client.screens.values().stream()
            .flatMap(screen -> screen.rows().stream().limit(2))
            .filter(row -> kind != Edit.Kind.LABEL || !row.id().startsWith("tmp"))
            .toList();
    return !rows.isEmpty() && send(kind, step.pick(rows).id(), step.pick(rows).origin(), step);
  }

  private boolean renameLate(Script.Step step) {
    List<String> ids =
        play.fates.stream()
            .filter(fate -> fate.edit.kind() == Edit.Kind.CREATE && fate.maker == play.client)
            .filter(fate -> fate.succeeded && !fate.givenUp && fate.edit.user().equals(play.user))
            .map(fate -> fate.origin)
            .toList();
    return !ids.isEmpty() && send(Edit.Kind.RENAME, step.pick(ids), step.pick(ids), step);
  }

  boolean scroll(boolean down) {
    boolean any = false;
    for (Screen<?> screen : play.client.screens.values()) {
      any |= screen.scroll(down);
    }
    return any;
  }

  private boolean retry(Script.Step step) {
    List<Outbox.Write> failed =
        play.client.outbox.writes().getState().stream()
            .filter(write -> write.getStatus() == Outbox.Status.FAILED)
            .toList();
    if (failed.isEmpty() || !(step.pick(failed).getArgs() instanceof Edit edit)) {
      return false;
    }
    Fate fate = play.fates.get(edit.number() - 1);
    if (fate.givenUp) {
      return false;
    }
    play.tell(() -> "retry " + edit);
    play.server.relent(fate);
    fate.place = ++play.lastPlace;
    fate.retried = true;
    fate.failed = false;
    fate.reporter = null;
    // Nothing tells when the disk has heard of a retry.
    fate.stored = false;
    step.pick(failed).retry();
    return true;
  }

  private boolean send(Edit.Kind kind, String id, String origin, Script.Step step) {
    Edit edit = new Edit(play.fates.size() + 1, kind, play.user, id);
    Fate fate = new Fate(edit, origin, step.variant() % 7 == 0, play.client);
    fate.place = ++play.lastPlace;
    fate.storedPlace = fate.place;
    play.fates.add(fate);
    play.tell(() -> "send " + edit);
    Mutation<Edit, Issue> mutation = play.client.mutations.get(kind);
    Run<Edit, Issue> run = mutation.send(edit);
    fate.knownTo = run.getOutcome() == null ? play.client : null;
    if (fate.isDurable()) {
      var unused =
          run.whenStored()
              .whenComplete(
                  (done, error) -> {
                    fate.stored = error == null;
                    fate.owed = fate.stored && !fate.givenUp;
                    // After a change of user its run is over, and this is how the app hears of a
                    // full disk.
                    fate.failed |= error != null;
                  });
    } else {
      play.hadNews = true;
    }
    return true;
  }

  private boolean discard(Script.Step step) {
    List<Outbox.Write> writes = play.client.outbox.writes().getState();
    if (writes.isEmpty() || !(step.pick(writes).getArgs() instanceof Edit edit)) {
      return false;
    }
    play.tell(() -> "discard " + edit);
    giveUp(play.fates.get(edit.number() - 1));
    step.pick(writes).discard();
    return true;
  }

  private void giveUp(Fate fate) {
    fate.givenUp = true;
    fate.erased = true;
    fate.owed = false;
    play.hadNews = true;
  }

  private boolean openOrLeave(String name) {
    if (play.client.screens.containsKey(name)) {
      play.tell(() -> "leave " + name);
      play.open.remove(name);
      play.client.screens.remove(name).leave();
    } else {
      play.tell(() -> "open " + name);
      play.open.add(name);
      play.client.open(name);
    }
    return true;
  }

  private boolean openOrLeaveDraft(Script.Step step) {
    List<String> names =
        play.drafts().stream().flatMap(id -> Stream.of(id, id + " lane", id + " fork")).toList();
    return !names.isEmpty() && openOrLeave(step.pick(names));
  }

  private List<String> screensAndOpenDrafts() {
    return Stream.concat(Play.SCREENS.stream(), play.open.stream().filter(Screen::isDraft))
        .toList();
  }

  private boolean refresh(String name) {
    Screen<?> screen = play.client.screens.get(name);
    if (screen != null) {
      play.tell(() -> "refresh " + name);
      screen.refresh();
    }
    return screen != null;
  }

  private boolean shiftRows() {
    Issue row = play.server.insert(play.user, null);
    play.tell(() -> "someone else adds " + row);
    play.pushChange();
    return true;
  }

  private boolean fillDisk() {
    play.diskFull = !play.diskFull;
    play.tell(() -> play.diskFull ? "the disk is full" : "the disk has room again");
    return true;
  }

  private boolean toggleNetwork() {
    play.online = !play.online;
    play.tell(() -> play.online ? "online" : "offline");
    play.client.online.set(play.online);
    return true;
  }

  boolean switchUser() {
    return logIn(Server.USERS.get(1 - Server.USERS.indexOf(play.user)));
  }

  private boolean logIn(String user) {
    play.client.leaveForSwitch();
    play.open.removeIf(name -> Screen.isDraft(name) && !play.client.screens.containsKey(name));
    play.user = user;
    play.tell(() -> "switch to " + play.user);
    noteUnanswered();
    play.client.logIn();
    return true;
  }

  private boolean logOut(Script.Step step) {
    boolean stays =
        play.has(Script.Option.ONE_CALL_SWITCH) && play.has(Script.Option.STAYS_LOGGED_OUT);
    play.tell(() -> "log out");
    play.fates.forEach(this::giveUp);
    play.fates.forEach(fate -> fate.knownTo = null);
    if (stays) {
      play.client.leaveUnbound();
    } else {
      play.client.leaveAll();
    }
    play.client.registry.clear();
    play.table = new HashMap<>();
    int made = play.fates.size();
    var unused =
        play.client
            .outbox
            .clear()
            .thenRun(
                () ->
                    play.demand(
                        Demand.LOG_OUT_ERASES,
                        play.fates.size() > made || play.disk(Client.OUTBOX).isEmpty(),
                        "the outbox"));
    if (!stays) {
      return switchUser();
    }
    stayLoggedOut(step);
    return logIn(step.pick(Server.USERS));
  }

  /** With no user, any row that shows and any write that is sent is somebody else's. */
  private void stayLoggedOut(Script.Step step) {
    Edit edit = new Edit(0, Edit.Kind.CREATE, play.user, "tmp0");
    play.user = NOBODY;
    SplittableRandom random = new SplittableRandom(step.variant());
    for (int left = random.nextInt(6); left >= 0; left--) {
      var next = new Script.Step(step.move(), random.nextInt(Integer.MAX_VALUE));
      switch (random.nextInt(6)) {
        case 0 -> toggleNetwork();
        case 1 -> play.pushChange();
        case 2 -> refresh(next.pick(Play.SCREENS));
        case 3 -> scroll(/* down= */ true);
        case 4 -> {
          if (play.client.started) {
            openOrLeave(next.pick(Play.SCREENS));
          }
        }
        default -> {
          play.tell(() -> "send " + edit);
          var outcome = play.client.mutations.get(edit.kind()).send(edit).getOutcome();
          play.demand(Demand.NO_WRITE_WITHOUT_USER, outcome != null && outcome.isFailure(), edit);
        }
      }
      letTimePass(next.pick(WAITS));
      for (Screen<?> screen : play.client.screens.values()) {
        play.demand(Demand.OWN_USER, screen.rows().isEmpty(), screen);
      }
    }
  }

  private boolean restart() {
    play.tell(() -> "the app exits");
    noteUnanswered();
    play.fates.stream().filter(fate -> !fate.isDurable()).forEach(this::abandon);
    Client exiting = play.client;
    int pushesBefore = play.pushes;
    CompletableFuture<?> exited = play.client.exit();
    for (int waited = 0; !exited.isDone() && waited < 10_000; waited += 10) {
      play.advance(10);
    }
    play.demand(
        Demand.SETTLES,
        exited.isDone() && (play.diskRefused || !exited.isCompletedExceptionally()),
        exited);
    play.client.crashed = true;
    play.launch();
    // A process that is exiting takes no push message, so it comes again.
    if (play.pushes > pushesBefore) {
      play.pushChange();
    }
    if (play.diskRefused) {
      forgiveWhatWasNotStored(exiting);
    }
    return true;
  }

  private void noteUnanswered() {
    play.fates.forEach(fate -> fate.unanswered |= fate.idempotencyKey != null && !fate.succeeded);
  }

  private void abandon(Fate fate) {
    fate.givenUp |= !fate.succeeded && !fate.failed;
  }

  private boolean crash() {
    play.tell(() -> "the app crashes");
    Client crashing = play.client;
    crashing.crashed = true;
    play.launch();
    forgiveWhatWasNotStored(crashing);
    return true;
  }

  private void forgiveWhatWasNotStored(Client ended) {
    for (Fate fate : play.fates) {
      if (!fate.stored) {
        abandon(fate);
      }
      if (fate.failed && !fate.applied) {
        fate.place = fate.storedPlace;
      }
      // The disk may not have heard of a log-out, a discard or a failure.
      fate.erased = false;
      fate.unanswered = true;
      fate.reporter = fate.reporter == ended ? null : fate.reporter;
    }
    if (play.hadNews) {
      play.pushChange();
    }
  }
}
