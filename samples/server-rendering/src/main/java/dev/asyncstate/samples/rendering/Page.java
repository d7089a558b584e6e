package dev.asyncstate.samples.rendering;

import static dev.asyncstate.samples.rendering.ZoneSources.JSON;
import static dev.asyncstate.samples.rendering.ZoneSources.SEARCH;
import static java.util.stream.Collectors.joining;

import dev.asyncstate.AsyncState;
import dev.asyncstate.Registry;
import dev.asyncstate.samples.server.Zone;
import java.io.IOException;
import java.util.List;

/** The HTML that carries a search's result to a reader, and its state to a client. */
final class Page {
  private static final String OPEN = "<script type=\"application/json\" id=\"state\">";
  private static final String CLOSE = "</script>";

  private Page() {}

  static String render(Registry registry, String query) throws IOException {
    try (Registry scope = registry.scopeBuilder().build()) {
      AsyncState<String, List<Zone>> found = scope.get(SEARCH).load(query).toFuture().join();
      return html(found, JSON.write(scope.snapshot()));
    }
  }

  static void hydrate(Registry registry, String page) throws IOException {
    int start = page.indexOf(OPEN);
    int end = page.indexOf(CLOSE, start);
    if (start < 0 || end < 0) {
      throw new IOException("The page has no state element");
    }
    String json = page.substring(start + OPEN.length(), end);
    registry.hydrate(JSON.read(json, (key, error) -> System.err.println(key + ": " + error)));
  }

  private static String html(AsyncState<String, List<Zone>> found, String json) {
    String body =
        found.isSuccess()
            ? found.getOrThrow().stream()
                .map(zone -> "<li>" + zone.city().replace("&", "&amp;").replace("<", "&lt;"))
                .collect(joining("", "<ul>", "</ul>"))
            : "<p>The search failed.</p>";
    return "<!doctype html><title>Time zones</title>" + body + OPEN + json + CLOSE;
  }
}
