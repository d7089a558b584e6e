package consumer;

import dev.asyncstate.Registry;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import dev.asyncstate.devtools.Devtools;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.match.MatchLanguage;
import dev.asyncstate.querystring.MemoryLocation;
import dev.asyncstate.querystring.Param;
import dev.asyncstate.querystring.QueryBinding;
import dev.asyncstate.sqlite.SqliteDatabase;
import dev.asyncstate.testing.StorageTestKit;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Uses each Java library once, and throws if one misbehaves. */
public final class Main {
  record City(String name, ZoneOffset offset) {}

  private static final SourceKey<String, City> CITY = SourceKey.of("city");
  private static final City LISBON = new City("Lisbon", ZoneOffset.UTC);

  private Main() {}

  /** The one argument names the module that the core should find itself in. */
  public static void main(String[] args) throws IOException, InterruptedException {
    String module = Objects.requireNonNullElse(Source.class.getModule().getName(), "unnamed");
    check(module.equals(args[0]), "The core is in module " + module);
    checkNoKotlin();

    try (Registry registry = Registry.builder().build()) {
      Source<String, City> city =
          registry.register(
              CITY, source -> source.sync(run -> new City(run.getArgs(), ZoneOffset.UTC)));
      check(city.run("Lisbon").get().equals(LISBON), "The run gave " + city.getState());

      checkJson();
      checkMatch(city);
      checkQueryString(city);
      checkSqlite();
      checkDevtools(registry);
    }
  }

  private static void checkNoKotlin() {
    String paths =
        System.getProperty("java.class.path") + System.getProperty("jdk.module.path", "");
    check(!paths.replace('\\', '/').contains("/org/jetbrains/kotlin"), "Kotlin is among " + paths);
    check(ClassLoader.getSystemResource("kotlin/Unit.class") == null, "A jar bundles Kotlin");
  }

  private static void checkJson() throws IOException {
    JacksonCodec<City> codec = JacksonCodec.of(City.class);
    City decoded = codec.decode(codec.encode(LISBON));
    check(decoded.equals(LISBON), "The codec gave " + decoded);
  }

  private static void checkMatch(Source<String, City> city) {
    Predicate<Object> inLisbon = MatchLanguage.standard().compile(Map.of("data.name", "Lisbon"));
    check(inLisbon.test(city.getState()), inLisbon + " rejects " + city.getState());
  }

  private static void checkQueryString(Source<String, City> city) {
    Param<String> name = Param.text("name", "");
    MemoryLocation location = new MemoryLocation("/city?name=Oslo");
    try (QueryBinding<String> binding =
        QueryBinding.bind(
            city, location, query -> query.get(name), (query, text) -> query.with(name, text))) {
      check("Oslo".equals(city.getState().getArgs()), "The URL gave " + city.getState());
    }
  }

  private static void checkSqlite() throws IOException {
    Path file = Files.createTempFile("consumer", ".db");
    try (SqliteDatabase database = SqliteDatabase.open(file)) {
      StorageTestKit.verify(() -> database.storage("cities"));
    } finally {
      Files.delete(file);
    }
  }

  private static void checkDevtools(Registry registry) throws IOException, InterruptedException {
    try (Devtools devtools = Devtools.start(registry)) {
      URI link = devtools.getUri();
      String page = fetch(HttpRequest.newBuilder(link.resolve("/")));
      check(page.contains("page.js"), "The page is " + page);

      String overview =
          fetch(
              HttpRequest.newBuilder(link.resolve("/overview"))
                  .header("Authorization", "Bearer " + link.getFragment())
                  .header("Content-Type", "application/json")
                  .POST(BodyPublishers.ofString("{}")));
      check(overview.contains("Oslo"), "The overview is " + overview);
    }
  }

  private static String fetch(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return HttpClient.newHttpClient().send(request.build(), BodyHandlers.ofString()).body();
  }

  private static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
