package dev.asyncstate.internal.keyed;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.asyncstate.CachePolicy;
import dev.asyncstate.RunContext;
import dev.asyncstate.Source;
import dev.asyncstate.SourceBuilder;
import dev.asyncstate.fixtures.CacheFixture;
import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FlatCostTest extends CacheFixture {

  private static final int OPERATIONS = 2000;
  private static final int FEW = 10_000;

  // A million lanes take about a gigabyte, so a small heap gets fewer.
  // heap.
  private static final int MANY =
      Runtime.getRuntime().maxMemory() > 3_000_000_000L ? 1_000_000 : 100_000;

  private long keyCalls;

  @Test
  void cacheOperationsCostTheSameAtAnySize() {
    assertFlat(
        size -> {
          var source =
              echo().cache(CachePolicy.<Key, Key>builder().maximumSize(size).build()).build();
          for (int i = 0; i < size; i++) {
            source.cache().put(new Key(i), null);
          }
          return i -> {
            Key key = new Key(size + i);
            source.run(key);
            source.load(key);
            source.invalidate(key);
            source.cache().put(key, key);
          };
        });
  }

  @Test
  void laneOperationsCostTheSameAtAnySize() {
    assertFlat(
        size -> {
          var source = echo().keepIdleLanes(size, ofHours(1)).build();
          for (int i = 0; i < size; i++) {
            source.lane(new Key(i)).run(new Key(i));
          }
          return i -> {
            Key key = new Key(size + i);
            var lane = source.lane(key);
            var watching = lane.subscribe(ignore());
            lane.run(key);
            source.invalidate(key);
            watching.close();
            if (i % 2 == 0) {
              source.removeLane(key);
            }
          };
        });
    assertThat(time.pendingTimers()).as("one timer for each of the two parents").isEqualTo(2);
  }

  @Test
  void leavingALoadCostsTheSameHoweverManyAreUnderWay() {
    assertFlat(
        size -> {
          var source = Source.<Key, Key>builder().scheduler(time).stream(context -> {}).build();
          for (int i = 0; i < size; i++) {
            source.load(new Key(0));
          }
          return i -> source.load(new Key(i % 2)).abort();
        });
  }

  private SourceBuilder<Key, Key> echo() {
    return Source.<Key, Key>builder()
        .scheduler(time)
        .onUncaught(uncaught::add)
        .sync(RunContext::getArgs);
  }

  private void assertFlat(IntFunction<IntConsumer> operationAtSize) {
    Cost few = measure(operationAtSize.apply(FEW));
    Cost many = measure(operationAtSize.apply(MANY));
    assertThat(many.bytes()).as("bytes allocated").isPositive().isLessThan(few.bytes() * 2);
    assertThat(many.keyCalls())
        .as("calls of equals and hashCode")
        .isPositive()
        .isLessThan(few.keyCalls() * 2);
  }

  private Cost measure(IntConsumer operation) {
    long bytesBefore = allocatedBytes();
    keyCalls = 0;
    for (int i = 0; i < OPERATIONS; i++) {
      operation.accept(i);
    }
    return new Cost(allocatedBytes() - bytesBefore, keyCalls);
  }

  private static long allocatedBytes() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }

  private record Cost(long bytes, long keyCalls) {}

  private final class Key {
    private final int id;

    Key(int id) {
      this.id = id;
    }

    @Override
    public boolean equals(Object other) {
      keyCalls++;
      return other instanceof Key key && key.id == id;
    }

    @Override
    public int hashCode() {
      keyCalls++;
      return id;
    }
  }
}
