package dev.asyncstate.samples.rendering;

import static dev.asyncstate.samples.rendering.ZoneSources.SEARCH;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Registry;
import dev.asyncstate.samples.server.Endpoint;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RenderingTest {
  private final WorldClockServer service = WorldClockServer.start();
  private final Registry server = ZoneSources.create(new WorldClockClient(service.uri()));
  private final Registry client = ZoneSources.create(new WorldClockClient(service.uri()));

  @AfterEach
  void close() {
    client.close();
    server.close();
    service.close();
  }

  private String visit(String path) throws IOException {
    try (PageServer pages = new PageServer(server);
        InputStream body = pages.uri().resolve(path).toURL().openStream()) {
      String page = new String(body.readAllBytes(), UTF_8);
      Page.hydrate(client, page);
      return page;
    }
  }

  @Test
  void aHydratedClientMakesNoSecondRequest() throws IOException {
    assertThat(visit("Tokyo")).contains("<li>Tokyo");

    assertThat(client.get(SEARCH).load("Tokyo").toValueFuture().join())
        .extracting(Zone::id)
        .containsExactly("Asia/Tokyo");
    assertThat(service.traffic().requests(Endpoint.SEARCH)).isEqualTo(1);
    assertThat(server.get(SEARCH).getState().isInitial()).isTrue();

    assertThat(client.get(SEARCH).load("Paris").toValueFuture().join()).isNotEmpty();
    assertThat(service.traffic().requests(Endpoint.SEARCH)).isEqualTo(2);
  }

  @Test
  void markupInTheQueryStaysText() throws IOException {
    assertThat(visit("%3C/script%3E%3C!--")).containsOnlyOnce("</script>").doesNotContain("<!--");
    assertThat(client.get(SEARCH).getState().getArgs()).isEqualTo("</script><!--");
  }

  @Test
  void aClientCanRetryWhatFailedOnTheServer() throws IOException {
    service.controls().failNext(1, 500);

    assertThat(visit("Tokyo")).contains("The search failed.");
    assertThat(client.get(SEARCH).getState().getError()).hasMessage("The request failed");
    assertThat(client.get(SEARCH).refresh().toValueFuture().join()).hasSize(1);
  }
}
