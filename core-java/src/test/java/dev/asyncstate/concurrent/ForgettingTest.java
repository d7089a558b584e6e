package dev.asyncstate.concurrent;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ForgettingTest {
  private static final String STALE = "load 2, answer, invalidate";

  @Test
  @Tag("lincheck")
  void invalidateAndClearWinChosenInterleavings() {
    Races.of(Forgetting.class)
        .add("run 0", "answer | invalidate, load 1")
        .add("run 2", "answer | clear, look 2")
        .add("prefetch", "answer | clear, lookInCache")
        .add("", "load 2, answer | clear")
        .add("run 0, answer", "run 1 | clear, look 1")
        .add("subscribe 0, run 0, answer", "run 0 | invalidate, run 0")
        .add("subscribe 0, load 1, answer", "run 0 | invalidate")
        .add("run 0, answer", "run 0 | clear, look 0")
        .add(STALE, "run 0 | clear, look 0")
        .add("load 2, answer", "look 3 | clear, look 2")
        .add("load 2, answer", "subscribe 4 | load 4, clear, look 4")
        .addRandom(
            1,
            STALE + ", subscribe 0, run 0",
            "run 1",
            "load 2",
            "load 3",
            "prefetch",
            "answer",
            "answer",
            "invalidate",
            "invalidateAll",
            "clear",
            "clear",
            "visit 2",
            "lookInCache")
        .modelCheck(20);
  }

  @Test
  @Tag("lincheck")
  void clearWinsAgainstAHitOnAnEvictedLane() {
    Races.of(Forgetting.class).add("load 2, answer", "run 4 | clear").modelCheck(150);
  }

  @Test
  void invalidateAndClearWinOnRealThreads() throws Exception {
    try (Crowd crowd = new Crowd()) {
      for (int round = 0; round < Budget.times(50); round++) {
        Forgetting cache = new Forgetting();
        cache.subscribe(round % Forgetting.HOLDERS);

        crowd.play(2_000, random -> move(cache, random));

        cache.validate();
      }
    }
  }

  private static void move(Forgetting cache, SplittableRandom random) {
    int holder = random.nextInt(Forgetting.HOLDERS);
    switch (random.nextInt(16)) {
      case 0, 1 -> cache.run(holder);
      case 2, 3 -> cache.load(holder);
      case 4 -> cache.prefetch();
      case 5 -> cache.invalidate();
      case 6 -> cache.invalidateAll();
      case 7 -> cache.clear();
      case 8 -> cache.visit(holder);
      case 9 -> cache.look(holder);
      case 10 -> cache.lookInCache();
      default -> cache.answer();
    }
  }
}
