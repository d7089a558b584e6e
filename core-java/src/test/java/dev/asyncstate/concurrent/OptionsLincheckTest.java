package dev.asyncstate.concurrent;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Timers, futures, lanes and optimistic writes, held to the {@link Audit} in place of a model. */
@Tag("lincheck")
class OptionsLincheckTest {
  private static final List<OptionSet> OPTIONS = List.of(OptionSet.values());

  @Test
  void chosenInterleavingsKeepEveryPromise() {
    assumeTrue(Budget.FACTOR > 1, "Slow, so it runs only with -Dconcurrent.budget above 1");
    Races races = Races.of(Subject.class);
    for (int options = 0; options < OPTIONS.size(); options++) {
      String running = "open " + options + ", run 0 1";
      races
          .add(running, "answer, tick | run 0 2, abort 0")
          .addRandom(
              1,
              running,
              "run 0 2",
              "runAndAbort 0 1",
              "load 0 1",
              "load 1 1",
              "loadAndAbort 2 1",
              "refresh 0",
              "answer",
              "answer",
              "refuse",
              "tick",
              "tick",
              "abort 0",
              "set 0",
              "write 0",
              "writeInVain 0",
              "subscribe 1",
              "invalidate",
              "clear",
              "close");
    }
    races.modelCheck(10);
  }

  public static final class Subject extends Workload {
    private final Ticks time = new Ticks();

    public void open(int options) {
      open(OPTIONS.get(options), time);
    }

    public void tick() {
      time.tick();
    }

    @Validate
    public void validate() {
      for (int i = 0; i < 10 && !drain().isEmpty(); i++) {
        tick();
      }
      assertNothing(drain());
      close();
      assertNothing(owedAfterClose());
    }

    private static void assertNothing(List<String> owed) {
      if (!owed.isEmpty()) {
        throw new AssertionError(owed);
      }
    }
  }
}
