package dev.asyncstate.querystring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class QueryLockTest {
  private final MemoryLocation location = new MemoryLocation("/");

  private QueryBinding<Integer> bind(Source<Integer, ?> source, String key) {
    Param<Integer> param = Param.integer(key, 0);
    return QueryBinding.bind(source, location, q -> q.get(param), (q, n) -> q.with(param, n));
  }

  @Test
  void aProducerMayWaitForTheSourceOfAnotherBinding() {
    Source<Integer, Integer> inner =
        Source.<Integer, Integer>builder().blocking(context -> context.getArgs() * 2).build();
    bind(inner, "b");
    Source<Integer, Integer> outer =
        Source.<Integer, Integer>builder()
            .sync(context -> inner.run(context.getArgs()).toValueFuture().get(10, TimeUnit.SECONDS))
            .build();
    bind(outer, "a").push(4);
    assertThat(outer.getState().getData()).isEqualTo(8);
  }

  @Test
  void noProducerOrListenerRunsUnderTheLocationsLock() {
    List<Boolean> locked = new ArrayList<>();
    Source<Integer, Boolean> source =
        Source.<Integer, Boolean>builder()
            .sync(context -> locked.add(Thread.holdsLock(location)))
            .build();
    source.subscribe(state -> locked.add(Thread.holdsLock(location)));
    location.listen(() -> locked.add(Thread.holdsLock(location)));
    bind(source, "a").push(1);
    location.push("/?a=2");
    location.back();
    source.run(3);
    assertThat(location.getUrl()).isEqualTo("/?a=3");
    assertThat(locked).hasSizeGreaterThan(10).containsOnly(false);
  }
}
