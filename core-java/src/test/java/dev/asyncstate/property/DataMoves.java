package dev.asyncstate.property;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The moves and invariants of the cache, lanes and optimistic writes. Each value is stamped with
 * how many clears and invalidations came before its attempt began.
 */
final class DataMoves {
  private final Game game;
  private final Set<Source<String, List<String>>> family = new LinkedHashSet<>();
  private final Set<String> refusedWrites = new HashSet<>();
  private final List<CompletableFuture<?>> writes = new ArrayList<>();
  private int clears;
  private int invalidations;
  boolean cached;

  DataMoves(Game game) {
    this.game = game;
  }

  List<String> valueFor(String args) {
    return List.of(args, "clears=" + clears, "invalidations=" + invalidations);
  }

  /** Returns the parent, one of its lanes, or a lane that may since have been evicted. */
  Source<String, List<String>> target() {
    family.add(game.parent);
    switch (game.random.nextInt(6)) {
      case 0, 1 -> {
        Source<String, List<String>> lane = game.parent.lane(game.random.nextInt(3));
        family.add(lane);
        return lane;
      }
      case 2 -> {
        return game.pick(List.copyOf(family));
      }
      default -> {
        return game.parent;
      }
    }
  }

  void move(Source<String, List<String>> source, String args) {
    switch (game.random.nextInt(12)) {
      case 0 ->
          game.move(
              "clear",
              () -> {
                clears++;
                source.clear();
              });
      case 1 ->
          game.move(
              "invalidate all",
              () -> {
                invalidations++;
                game.parent.invalidate();
              });
      case 2 -> game.move("invalidate " + args, () -> source.invalidate(args));
      case 3 -> game.move("remove a lane", () -> forget(game.random.nextInt(3)));
      case 4, 5, 6 -> game.move("write optimistically", () -> write(source));
      case 7 ->
          game.move("put " + args, () -> ifCached(() -> source.cache().put(args, valueFor(args))));
      case 8 ->
          game.move(
              "prefetch " + args, () -> ifCached(() -> game.track(source.cache().prefetch(args))));
      default -> game.move("load " + args, () -> game.track(source.load(args)));
    }
  }

  private void ifCached(Runnable move) {
    if (cached) {
      move.run();
    }
  }

  private void forget(int lane) {
    game.parent.removeLane(lane);
  }

  private void write(Source<String, List<String>> source) {
    String item = "write " + writes.size();
    CompletableFuture<Boolean> reply = game.reply(true);
    writes.add(reply.exceptionally(refusal -> refusedWrites.add(item)));
    writes.add(
        source.updateOptimistically(
            data -> {
              Set<String> items = new LinkedHashSet<>(data == null ? List.of() : data);
              items.add(item);
              return List.copyOf(items);
            },
            () -> reply));
  }

  void check() {
    for (Source<String, List<String>> source : family) {
      if (!source.isClosed()) {
        checkData("a state", source.getState().getData());
      }
    }
    for (String args : cached ? Game.ARGS : List.<String>of()) {
      List<String> entry = game.parent.cache().get(args);
      checkData("the cache", entry);
      if (game.parent.cache().isFresh(args)) {
        assertThat(entry).as("a fresh entry").contains(args, "invalidations=" + invalidations);
      }
    }
    assertThat(cached ? game.parent.cache().getSize() : 0).as("entries").isLessThanOrEqualTo(2);
  }

  private void checkData(String place, List<String> data) {
    for (String item : data == null ? List.<String>of() : data) {
      assertThat(item).as("rolled back, in %s", place).isNotIn(refusedWrites);
      if (item.startsWith("clears=")) {
        assertThat(item).as("data in %s", place).isEqualTo("clears=" + clears);
      }
    }
  }

  void checkAtRest() {
    assertThat(game.parent.getLanes()).as("lanes at rest").isEmpty();
    assertThat(writes).allMatch(CompletableFuture::isDone);
    checkNonePending();
  }

  void checkNonePending() {
    assertThat(family).as("Pending with no run").noneMatch(source -> source.getState().isPending());
  }
}
