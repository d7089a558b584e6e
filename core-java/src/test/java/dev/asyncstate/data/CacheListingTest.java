package dev.asyncstate.data;

import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.asyncstate.CacheEntry;
import dev.asyncstate.LiveState;
import dev.asyncstate.Source;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A cache can be listed and followed. */
class CacheListingTest extends DataFixture {

  @Test
  void anEntryTellsItsArgumentsValueAgeAndFreshness() {
    Source<String, String> source = cached();
    show(source, "a");
    show(source, "b");
    source.invalidate("b");
    edit(source, "+x");

    assertThat(source.cache().entries().getState())
        .extracting(
            CacheEntry::getArgs,
            CacheEntry::getValue,
            CacheEntry::getTimestamp,
            CacheEntry::isFresh)
        .containsExactlyInAnyOrder(
            tuple("a", "A", Instant.ofEpochMilli(100), true),
            tuple("b", "B", Instant.ofEpochMilli(200), false));
  }

  @Test
  void aSubscriberFollowsWritesEvictionsAndAClear() {
    Source<String, String> source = remote().cache(policy().maximumSize(2).build()).build();
    List<List<String>> seen = new ArrayList<>();
    values(source).subscribe(seen::add);

    source.cache().put("a", "A");
    show(source, "b");
    source.cache().put("c", "C");
    source.clear();

    assertThat(seen)
        .containsExactly(List.of(), List.of("A"), List.of("A", "B"), List.of("B", "C"), List.of());
  }

  @Test
  void onlyTheCurrentUsersEntriesAreListed() {
    Source<String, String> source = remote(true).payload(Map.of("user", "ann")).build();
    show(source, "a");
    List<List<String>> seen = new ArrayList<>();
    values(source).subscribe(seen::add);

    signIn(source, "bob");
    assertThat(seen).containsExactly(List.of("ann/A"), List.of());

    show(source, "a");
    assertThat(seen).endsWith(List.of("bob/A"));
  }

  @Test
  void restoredEntriesAreListed() {
    disk.holds("a", "stored", 0, ofHours(1));

    assertThat(values(start()).getState()).containsExactly("stored");
  }

  private static LiveState<List<String>> values(Source<String, String> source) {
    return source
        .cache()
        .entries()
        .select(entries -> entries.stream().map(CacheEntry::getValue).sorted().toList());
  }
}
