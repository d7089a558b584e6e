package dev.asyncstate.internal.keyed;

import static java.time.Duration.ofMillis;

import dev.asyncstate.fixtures.CacheFixture;
import org.junit.jupiter.api.Test;

class HeldResultTest extends CacheFixture {
  @Test
  void aResultThatIsAbortedWhileHeldBackStillShowsOnceItsEntryIsEvicted() {
    var source = cached(policy().maximumSize(1)).keepPendingFor(ofMillis(500)).build();
    source.cache().put("a", "old");
    source.run("a");
    source.lane(1).run("a");
    source.refresh();
    advance(100);
    source.cache().put("b", "other");
    source.abort();
    assertState(source.lane(1), "success(a) a1");
    assertState(source, "requested(a) a1");
  }
}
