package dev.asyncstate.samples.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class LookupTest extends ServerFixture {
  @Test
  void findsACityInAnyCaseWithItsSummerOffset() throws Exception {
    assertThat(client.search(" nEW yo").get())
        .containsExactly(
            new Zone("America/New_York", "New York", "America", ZoneOffset.ofHours(-4)));
  }

  @Test
  void findsARegionUpToTheResultLimit() throws Exception {
    assertThat(client.search("europe").get())
        .hasSize(20)
        .allMatch(zone -> zone.region().equals("Europe"));
  }

  @Test
  void putsCitiesThatStartWithTheTextFirst() throws Exception {
    assertThat(client.search("lon").get())
        .extracting(Zone::city)
        .startsWith("London", "Longyearbyen")
        .contains("Blanc-Sablon");
  }

  @Test
  void emptyTextMatchesEveryPlaceAndOtherTextMayMatchNone() throws Exception {
    assertThat(client.search("").get()).hasSize(20);
    assertThat(client.search("SystemV").get()).isEmpty();
    assertThat(client.search(".*").get()).isEmpty();
  }

  @Test
  void refusesTextOverTheLengthLimit() throws Exception {
    assertThat(client.search("x".repeat(100)).get()).isEmpty();
    assertRefusal(
        errorOf(client.search("x".repeat(101))), 400, "Parameter q is longer than 100 characters");
  }

  @Test
  void tellsTheTimeInAZone() throws Exception {
    assertThat(client.time("Asia/Tokyo").get()).isEqualTo(TOKYO);
    assertThat(client.time("Etc/GMT+3").get().time().getHour()).isEqualTo(9);
  }

  @Test
  void namesAnUnknownZoneExactlyAsItWasTyped() throws Exception {
    for (String id : List.of("Mars/Olympus", "", "a&zone=UTC#b", "100% +?", "東京\n\"../")) {
      ServiceException error =
          assertRefusal(errorOf(client.time(id)), 404, "Unknown time zone: " + id);
      assertThat(error.getRetryAfter()).isNull();
    }
  }

  @Test
  void speaksPlainJsonToOtherClients() throws Exception {
    assertThat(get("/time?zone=Asia/Tokyo"))
        .isEqualTo("200 {\"zoneId\":\"Asia/Tokyo\",\"time\":\"2024-07-01T21:00+09:00\"}");
    assertThat(get("/time")).isEqualTo("400 {\"message\":\"Parameter zone is missing\"}");
    assertThat(get("/timer")).isEqualTo("404 {\"message\":\"No endpoint GET /timer\"}");
    assertThat(get("/page?cursor=&limit=ten"))
        .isEqualTo("400 {\"message\":\"Parameter limit must be from 1 to 100, but was ten\"}");
  }

  @Test
  void refusesAServerAddressThatIsNotHttp() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new WorldClockClient(URI.create("localhost:80")))
        .withMessageContaining("server must be http");
  }

  private String get(String target) throws Exception {
    var http = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    var request = HttpRequest.newBuilder(server.uri().resolve(target)).build();
    var response = http.send(request, BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }
}
