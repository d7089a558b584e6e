package dev.asyncstate.samples.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class FavouritesTest extends ServerFixture {
  private static final Zone OSLO = new Zone("Europe/Oslo", "Oslo", "Europe", ZoneOffset.ofHours(2));
  private static final Zone LIMA =
      new Zone("America/Lima", "Lima", "America", ZoneOffset.ofHours(-5));

  @Test
  void keepsFavouritesInTheOrderTheyWereAdded() throws Exception {
    assertThat(client.favourites().get()).isEmpty();
    assertThat(client.addFavourite(OSLO.id()).get()).containsExactly(OSLO);
    assertThat(client.addFavourite(LIMA.id()).get()).containsExactly(OSLO, LIMA);
    assertThat(new WorldClockClient(server.uri()).favourites().get()).containsExactly(OSLO, LIMA);
    assertThat(client.removeFavourite(OSLO.id()).get()).containsExactly(LIMA);
  }

  @Test
  void aRepeatedWriteIsHarmlessEvenAtTheLimit() throws Exception {
    controls.setFavouriteLimit(1);
    client.addFavourite(OSLO.id()).get();
    assertThat(client.addFavourite(OSLO.id()).get()).containsExactly(OSLO);
    client.removeFavourite(OSLO.id()).get();
    assertThat(client.removeFavourite(OSLO.id()).get()).isEmpty();
  }

  @Test
  void refusesOneTooManyUntilThereIsRoom() throws Exception {
    controls.setFavouriteLimit(1);
    client.addFavourite(OSLO.id()).get();
    assertRefusal(
        errorOf(client.addFavourite(LIMA.id())), 409, "Too many favourites: the limit is 1");
    assertThat(client.favourites().get()).containsExactly(OSLO);

    client.removeFavourite(OSLO.id()).get();
    assertThat(client.addFavourite(LIMA.id()).get()).containsExactly(LIMA);
  }

  @Test
  void acceptsFiveOfManyConcurrentWrites() throws Exception {
    List<CompletableFuture<List<Zone>>> writes =
        client.search("europe").get().stream().map(zone -> client.addFavourite(zone.id())).toList();
    List<Throwable> errors = new ArrayList<>();
    for (CompletableFuture<?> write : writes) {
      errors.add(errorOf(write));
    }
    assertThat(errors)
        .filteredOn(error -> error != null)
        .hasSize(15)
        .allSatisfy(error -> assertRefusal(error, 409, "Too many favourites: the limit is 5"));
    assertThat(client.favourites().get()).hasSize(5);
  }

  @Test
  void refusesAZoneThatIsUnknownOrHasNoCity() throws Exception {
    assertRefusal(errorOf(client.addFavourite("Mars/X")), 404, "Unknown time zone: Mars/X");
    assertRefusal(errorOf(client.removeFavourite("Mars/X")), 404, "Unknown time zone: Mars/X");
    assertRefusal(errorOf(client.addFavourite("UTC")), 400, "Time zone is not a place: UTC");
    assertThat(client.favourites().get()).isEmpty();
  }

  @Test
  void aSimulatedFailureWritesNothing() throws Exception {
    controls.failNext(1, 503);
    assertRefusal(errorOf(client.addFavourite(OSLO.id())), 503, "Simulated failure 503");
    assertThat(client.favourites().get()).isEmpty();
  }

  @Test
  void refusesANegativeLimit() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> controls.setFavouriteLimit(-1))
        .withMessage("limit must not be negative, but was -1");
  }
}
