package dev.asyncstate.concurrent;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("lincheck")
class CacheLincheckTest {
  /** Only key 1 is read in a race: to a reader, invalidating all is atomic for each key alone. */
  private static Races races() {
    return Races.against(CacheModel.class, CacheSubject.class)
        .add("", "load 11 | load 12")
        .add("", "load 11, complete 11 | invalidate 1")
        .add("", "put 19, get 1 | invalidate 1, isFresh 1")
        .add("load 11", "complete 11 | load 12")
        .add("load 11", "complete 11 | invalidate 1, isFresh 1")
        .add("load 11", "complete 11 | invalidateAll, load 13")
        .add("load 11", "complete 11, get 1 | put 19")
        .add("load 11, invalidate 1, load 12", "complete 11 | complete 12, get 1")
        .add("put 19", "load 12 | invalidate 1, load 13")
        .addRandom(
            2,
            "load 11",
            "load 12",
            "load 13",
            "load 21",
            "complete 11",
            "complete 12",
            "complete 21",
            "put 19",
            "put 29",
            "invalidate 1",
            "invalidate 2",
            "invalidateAll",
            "get 1",
            "isFresh 1",
            "size");
  }

  @Test
  void chosenInterleavingsFollowTheModel() {
    races().modelCheck(30);
  }

  @Test
  void realThreadsFollowTheModel() {
    races().stress(200);
  }
}
