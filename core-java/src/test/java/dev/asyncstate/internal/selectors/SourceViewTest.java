package dev.asyncstate.internal.selectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.LiveState;
import dev.asyncstate.Selectors;
import dev.asyncstate.Source;
import dev.asyncstate.SourceView;
import dev.asyncstate.fixtures.SourceFixture;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class SourceViewTest extends SourceFixture {
  record Point(int x, int y) {}

  record Pin(String label, Point at) {}

  private final Source<Void, Pin> pin =
      Source.<Void, Pin>builder()
          .initialValue(new Pin("home", new Point(0, 0)))
          .onUncaught(uncaught::add)
          .build();
  private final SourceView<String> label =
      pin.view(Pin::label, (old, text) -> new Pin(text, old.at()));
  private final SourceView<Point> at =
      pin.view(Pin::at, (old, point) -> new Pin(old.label(), point));
  private final SourceView<Integer> x =
      at.view(Point::x, (old, value) -> new Point(value, old.y()));
  private final SourceView<Integer> y =
      at.view(Point::y, (old, value) -> new Point(old.x(), value));

  @Test
  void aNestedViewWritesItsPartAndHearsOfItAlone() {
    x.subscribe(value -> log.add("x=" + value));
    label.set("work");
    y.set(5);
    x.update(value -> value + 1);
    x.set(1);
    assertThat(log).containsExactly("x=0", "x=1");
    assertThat(pin.getState().getData()).isEqualTo(new Pin("work", new Point(1, 5)));
  }

  @Test
  void underANullItReadsNullAndRefusesAWrite() {
    at.set(null);
    assertThat(x.getState()).isNull();
    assertThatThrownBy(() -> x.set(1)).hasMessageContaining("value around it is null");
    assertThat(pin.getState().getData()).isEqualTo(new Pin("home", null));
  }

  @Test
  void writesToTwoPartsFromTwoThreadsLoseNothing() {
    CompletableFuture<Void> other = CompletableFuture.runAsync(() -> count(x));
    count(y);
    other.join();
    assertThat(at.getState()).isEqualTo(new Point(20_000, 20_000));
  }

  private static void count(SourceView<Integer> view) {
    for (int i = 0; i < 20_000; i++) {
      view.update(value -> value + 1);
    }
  }

  @Test
  void aSelectorOverTwoViewsNeverShowsAMixedPair() {
    LiveState<Point> pair =
        Selectors.derive(reader -> new Point(reader.read(x), reader.read(y.select(v -> v))));
    List<Point> mixed = new CopyOnWriteArrayList<>();
    int[] delivered = {0};
    pair.subscribe(
        point -> {
          if (!point.equals(new Point(delivered[0], delivered[0]))) {
            mixed.add(point);
          }
          delivered[0]++;
        });
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 1; i <= 20_000; i++) {
                at.set(new Point(i, i));
              }
            });
    while (!writer.isDone()) {
      Point read = pair.getState();
      assertThat(read.x()).isEqualTo(read.y());
    }
    writer.join();
    assertThat(mixed).isEmpty();
    assertThat(delivered[0]).isEqualTo(20_001);
  }
}
