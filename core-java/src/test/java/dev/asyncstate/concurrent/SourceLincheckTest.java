package dev.asyncstate.concurrent;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("lincheck")
class SourceLincheckTest {
  private static final String PENDING = "subscribe 0, run 1";

  private static Races races() {
    return Races.against(SourceModel.class, SourceSubject.class)
        .add(PENDING, "complete 1, state | abort, state")
        .add(PENDING, "complete 1 | run 2, state")
        .add(PENDING, "complete 1 | update 1, state")
        .add(PENDING, "fail 1 | close, state")
        .add(PENDING, "run 2 | run 3")
        .add(PENDING, "run 2 | complete 2, state")
        .add(PENDING, "run 2 | abortRun 1, abort")
        .add(PENDING, "run 2 | set 5, state")
        .add(PENDING, "run 2 | close, subscribers")
        .add(PENDING, "update 1 | update 2")
        .add(PENDING, "set 5, set 6 | subscribe 1")
        .add(PENDING, "set 5, set 6 | unsubscribe 0, subscribers")
        .add(PENDING, "subscribe 1, subscribers | close")
        .addRandom(
            3,
            PENDING,
            "run 2",
            "run 3",
            "complete 1",
            "complete 2",
            "fail 3",
            "abort",
            "abortRun 1",
            "set 5",
            "update 1",
            "update 2",
            "reset",
            "subscribe 1",
            "unsubscribe 0",
            "close",
            "state",
            "subscribers");
  }

  @Test
  void chosenInterleavingsFollowTheModel() {
    races().modelCheck(80);
  }

  @Test
  void realThreadsFollowTheModel() {
    races().stress(200);
  }

  /** Also shows that the search finds a narrow window, and that the verifier can say no. */
  @Test
  void aRunTakesOverBeforeItShowsPending() {
    Races race =
        Races.against(OneStepRun.class, SourceSubject.class)
            .add(PENDING, "run 2 | complete 1, state");

    assertThatThrownBy(() -> race.modelCheck(1_000))
        .hasMessageContaining("Invalid execution results");
  }

  public static final class OneStepRun extends SourceModel {
    @Override
    public Step run(int run) {
      Step step = super.run(run);
      while (step != null) {
        step = step.take();
      }
      return null;
    }
  }
}
