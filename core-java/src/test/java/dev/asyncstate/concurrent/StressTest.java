package dev.asyncstate.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Scheduler;
import dev.asyncstate.Source;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StressTest {
  @AutoClose private final Crowd crowd = new Crowd();

  /** Rounds are short, because a later call would cover up a stranded Pending. */
  @ParameterizedTest
  @EnumSource
  void realThreadsAndTimersKeepEveryPromise(OptionSet options) throws Exception {
    for (int round = 0; round < Budget.times(150); round++) {
      Workload work = new Workload();
      work.open(options, Scheduler.system());
      boolean mayClose = round % 3 == 0;
      int lanes = round % 2 == 0 ? 1 : 4;

      crowd.play(100, random -> move(work, random, random.nextInt(lanes), mayClose));

      Crowd.awaitNothing(work::drain);
      work.close();
      Crowd.awaitNothing(work::owedAfterClose);
    }
  }

  private void move(Workload work, SplittableRandom random, int lane, boolean mayClose) {
    int args = random.nextInt(1, 4);
    switch (random.nextInt(24)) {
      case 0, 1, 2, 3 -> work.run(lane, args);
      case 4 -> work.runAndAbort(lane, args);
      case 5 -> work.runTwice(lane, args);
      case 6, 7 -> work.load(lane, args);
      case 8 -> work.loadAndAbort(lane, args);
      case 9 -> work.refresh(lane);
      case 10 -> work.refuse();
      case 11 -> work.visit(lane);
      case 12 -> work.invalidate();
      case 13, 14 -> rareMove(work, random, lane, mayClose);
      default -> work.answer();
    }
  }

  private void rareMove(Workload work, SplittableRandom random, int lane, boolean mayClose) {
    switch (random.nextInt(mayClose ? 19 : 18) / 2) {
      case 0 -> work.abort(lane);
      case 1 -> work.set(lane);
      case 2 -> work.update(lane);
      case 3 -> work.write(lane);
      case 4 -> work.writeInVain(lane);
      case 5 -> work.subscribe(lane);
      case 6 -> work.subscribeOn(lane, crowd.executor());
      case 7 -> work.clear();
      case 8 -> work.removeLane(lane);
      default -> work.close();
    }
  }

  @Test
  void noUpdateIsLostAndEachIsHeard() throws Exception {
    Faults faults = new Faults();
    Source<Void, Integer> counter =
        Source.<Void, Integer>builder().initialValue(0).onUncaught(faults::add).build();
    Watcher<AsyncState<Void, Integer>> watcher = new Watcher<>(faults, state -> {});
    counter.subscribe(watcher);

    for (int round = 1; round <= Budget.times(10); round++) {
      crowd.play(10_000, random -> counter.update(count -> count + 1));

      faults.assertNone();
      assertThat(watcher.last().getData()).isEqualTo(round * Crowd.SIZE * 10_000);
    }
  }
}
