package dev.asyncstate.checks.manual;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Source;
import dev.asyncstate.Status;
import dev.asyncstate.samples.server.WorldClockClient;
import dev.asyncstate.samples.server.WorldClockServer;
import dev.asyncstate.samples.server.Zone;
import dev.asyncstate.testing.StateRecorder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class ReadmeJavaTest {
  private final List<AsyncState<String, List<Zone>>> rendered = new CopyOnWriteArrayList<>();

  @Test
  void theLatestSearchWins() throws InterruptedException {
    try (WorldClockServer server = WorldClockServer.start()) {
      WorldClockClient api = new WorldClockClient(server.uri());

      Source<String, List<Zone>> search =
          Source.<String, List<Zone>>builder().async(ctx -> api.search(ctx.getArgs())).build();
      search.subscribe(state -> render(state)); // Initial, Pending, Success

      search.run("li");
      List<Zone> zones = search.run("lisbon").get(); // cancels the request for "li"

      assertThat(zones).extracting(Zone::city).containsExactly("Lisbon");
      StateRecorder.of(search).await(Status.SUCCESS, ofMinutes(1));
      assertThat(rendered).first().matches(AsyncState::isInitial);
      assertThat(rendered).last().matches(state -> zones.equals(state.getData()));
    }
  }

  private void render(AsyncState<String, List<Zone>> state) {
    rendered.add(state);
  }
}
