package dev.asyncstate.checks.consumers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

/** Reads each library as the build installed it in the scratch repository. */
@ParameterizedClass(name = "{0}")
@CsvSource({
  "core, dev.asyncstate, Source.java, Source.html",
  "coroutines, dev.asyncstate.coroutines, StateFlows.kt, as-state-flow.html",
  "compose, dev.asyncstate.compose, RememberSource.kt, remember-source.html",
  "kotlinx-serialization, dev.asyncstate.serialization, JsonStorage.kt, json-codec.html",
  "jackson, dev.asyncstate.jackson, JacksonCodec.java, JacksonCodec.html",
  "match, dev.asyncstate.match, MatchLanguage.java, MatchLanguage.html",
  "query-string, dev.asyncstate.querystring, QueryBinding.java, QueryBinding.html",
  "android, dev.asyncstate.android, AndroidDatabase.java, AndroidDatabase.html",
  "sqlite, dev.asyncstate.sqlite, SqliteDatabase.java, SqliteDatabase.html",
  "devtools, dev.asyncstate.devtools, Devtools.java, Devtools.html"
})
class InstalledArtifactsTest {
  private static final Path GROUP =
      Path.of(System.getProperty("scratch.repository"), "dev", "asyncstate");
  private static final String VERSION = System.getProperty("asyncstate.version");
  private static final List<String> JARS = List.of(".jar", "-sources.jar", "-javadoc.jar");

  private final String artifact;
  private final String module;
  private final String sourceFile;
  private final String docsPage;

  InstalledArtifactsTest(String library, String module, String sourceFile, String docsPage) {
    this.artifact = "asyncstate-" + library;
    this.module = module;
    this.sourceFile = sourceFile;
    this.docsPage = docsPage;
  }

  @Test
  void hasItsModuleName() {
    assertThat(ModuleFinder.of(file(".jar")).findAll())
        .extracting(found -> found.descriptor().name())
        .containsExactly(module);
  }

  @Test
  void hasItsSources() throws IOException {
    assertThat(read("-sources.jar", module.replace('.', '/') + "/" + sourceFile))
        .contains("package " + module);
  }

  @Test
  void hasItsDocs() throws IOException {
    assertThat(entries("-javadoc.jar"))
        .extracting(ZipEntry::getName)
        .contains("index.html")
        .anyMatch(name -> name.endsWith("/" + docsPage), docsPage);
  }

  @Test
  void neitherDocumentsNorExportsInternals() throws IOException {
    assertThat(entries("-javadoc.jar"))
        .extracting(ZipEntry::getName)
        .noneMatch(name -> name.contains("dev/asyncstate/internal/"));
    assertThat(ModuleFinder.of(file(".jar")).find(module).orElseThrow().descriptor().exports())
        .noneMatch(exported -> exported.source().startsWith("dev.asyncstate.internal"));
  }

  @Test
  void everyJarHoldsTheLicence() throws IOException {
    String licence = Files.readString(Path.of("../../LICENSE"));
    for (String jar : JARS) {
      assertThat(read(jar, "META-INF/LICENSE")).as(artifact + jar).isEqualTo(licence);
    }
  }

  @Test
  void noJarRecordsWhenItWasBuilt() throws IOException {
    LocalDateTime fixed =
        LocalDateTime.parse(System.getProperty("output.timestamp").replace("Z", ""));
    for (String jar : JARS) {
      assertThat(entries(jar))
          .as(artifact + jar)
          .extracting(ZipEntry::getTimeLocal)
          .containsOnly(fixed);
    }
  }

  @Test
  void thePomDescribesTheLibrary() throws Exception {
    Document pom =
        DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file(".pom").toFile());
    XPath xpath = XPathFactory.newInstance().newXPath();
    for (String field :
        List.of(
            "name",
            "description",
            "inceptionYear",
            "organization/name",
            "licenses/license/name",
            "developers/developer/name")) {
      assertThat(xpath.evaluate("/project/" + field, pom)).as(artifact + " " + field).isNotBlank();
    }
  }

  @Test
  void thePomHoldsNothingOfTheBuild() throws IOException {
    assertThat(Files.readString(file(".pom")))
        .doesNotContain(
            "<parent>", "<repositories>", "<profiles>", "<build>", "<scope>test</scope>", "${");
  }

  private Path file(String suffix) {
    return GROUP.resolve(artifact).resolve(VERSION).resolve(artifact + "-" + VERSION + suffix);
  }

  private List<ZipEntry> entries(String jar) throws IOException {
    try (ZipFile zip = new ZipFile(file(jar).toFile())) {
      return List.copyOf(zip.stream().toList());
    }
  }

  private String read(String jar, String name) throws IOException {
    try (ZipFile zip = new ZipFile(file(jar).toFile())) {
      ZipEntry entry = zip.getEntry(name);
      assertThat(entry).as("%s in %s%s", name, artifact, jar).isNotNull();
      return new String(zip.getInputStream(entry).readAllBytes(), UTF_8);
    }
  }
}
