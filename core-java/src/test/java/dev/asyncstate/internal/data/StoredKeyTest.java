package dev.asyncstate.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.Source;
import dev.asyncstate.fixtures.StorageFixture;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class StoredKeyTest extends StorageFixture {
  @Test
  void keysThatLookAlikeStayApart() {
    List<Object> keys =
        List.of(
            1,
            "1",
            "null",
            List.of("a", "b"),
            List.of("a\",\"b"),
            List.of(List.of("a"), "b"),
            "\ud800",
            "\ud801",
            "\\ud800",
            "?");

    assertThat(keys.stream().map(key -> CacheKeys.stored(key, Map.of())))
        .doesNotHaveDuplicates()
        .doesNotContain(CacheKeys.stored(null, Map.of()));
  }

  @Test
  void aKeyWithNoStableTextFailsTheRunAndSaysWhatToDo() {
    TemporalAccessor homeMade =
        new TemporalAccessor() {
          @Override
          public boolean isSupported(TemporalField field) {
            return false;
          }

          @Override
          public long getLong(TemporalField field) {
            return 0;
          }
        };
    for (Object key : List.of(new Object(), new int[0], new AtomicInteger(), homeMade)) {
      Source<String, String> source = restored(policy().key(args -> key));
      source.run("k");

      assertThat(source.getState().getError())
          .hasMessageContaining(key.getClass().getName())
          .hasMessageContaining("key function");
    }
  }

  @Test
  void aBadPayloadValueIsBlamedOnThePayload() {
    assertThatThrownBy(() -> CacheKeys.stored("k", Map.of("client", new Object())))
        .hasMessageContaining("java.lang.Object")
        .hasMessageContaining("out of the payload")
        .hasMessageNotContaining("key function");
  }

  @Test
  void aKeyThatContainsItselfIsRefused() {
    List<Object> loop = new ArrayList<>();
    loop.add(List.of(loop));

    assertThatThrownBy(() -> CacheKeys.stored(loop, Map.of())).hasMessageContaining("32 deep");
  }
}
