package dev.asyncstate.samples.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PagingTest extends ServerFixture {
  @Test
  void startsWithTheFirstCitiesOfTheAlphabet() throws Exception {
    ZonePage first = client.page(ZonePage.FIRST, 3).get();
    assertThat(first.zones()).extracting(Zone::city).containsExactly("Abidjan", "Accra", "ACT");
    assertThat(first.previous()).isNull();
    assertThat(client.page(first.next(), 1).get().zones())
        .extracting(Zone::city)
        .containsExactly("Adak");
  }

  @Test
  void givesEveryZoneOnceInEitherDirectionWhateverTheLimits() throws Exception {
    ZonePage page = client.page(ZonePage.FIRST, 100).get();
    List<Zone> forward = new ArrayList<>(page.zones());
    while (page.next() != null) {
      page = client.page(page.next(), 100).get();
      forward.addAll(page.zones());
    }
    List<Zone> backward = new ArrayList<>(page.zones());
    while (page.previous() != null) {
      page = client.page(page.previous(), 73).get();
      backward.addAll(0, page.zones());
    }

    assertThat(forward).hasSizeGreaterThan(400).doesNotHaveDuplicates().isEqualTo(backward);
    assertThat(forward)
        .extracting(Zone::city)
        .isSortedAccordingTo(String.CASE_INSENSITIVE_ORDER)
        .startsWith("Abidjan")
        .endsWith("Zurich");
  }

  @Test
  void refusesACursorThatNoPageGave() throws Exception {
    for (String cursor :
        List.of(
            "3",
            "after:",
            "after:Mars/Olympus",
            "before:UTC",
            "before:Africa/Abidjan",
            "after:Europe/Zurich",
            "&limit=1#東京")) {
      assertRefusal(
          errorOf(client.page(cursor, 3)),
          400,
          "Parameter cursor is not one that a page gave: " + cursor);
    }
  }

  @Test
  void refusesALimitOutOfRange() throws Exception {
    for (int limit : List.of(0, -1, 101, Integer.MAX_VALUE)) {
      assertRefusal(
          errorOf(client.page(ZonePage.FIRST, limit)),
          400,
          "Parameter limit must be from 1 to 100, but was " + limit);
    }
  }
}
