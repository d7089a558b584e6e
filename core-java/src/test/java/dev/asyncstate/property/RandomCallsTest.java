package dev.asyncstate.property;

import org.junit.jupiter.api.Test;

/** Set {@code -Dgames} to play more games, and {@code -Dseed} to start at another one. */
class RandomCallsTest {
  @Test
  void invariantsHoldForRandomCallsAndOptions() {
    long first = Long.getLong("seed", 0);
    for (long seed = first; seed < first + Long.getLong("games", 5_000); seed++) {
      // Neighbouring seeds of Random begin with nearly the same numbers.
      Game game = new Game(seed * 0x9E3779B97F4A7C15L);
      try {
        game.play();
      } catch (AssertionError | RuntimeException broken) {
        throw new AssertionError(
            "-Dseed=" + seed + "\n" + game.transcript() + "\n" + broken, broken);
      }
    }
  }
}
