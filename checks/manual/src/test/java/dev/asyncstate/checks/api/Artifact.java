package dev.asyncstate.checks.api;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.asyncstate.Source;
import dev.asyncstate.android.MainThread;
import dev.asyncstate.compose.FetchStrategy;
import dev.asyncstate.coroutines.RunScope;
import dev.asyncstate.devtools.Devtools;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.match.MatchLanguage;
import dev.asyncstate.querystring.Query;
import dev.asyncstate.serialization.JsonStorageKt;
import dev.asyncstate.sqlite.SqliteDatabase;
import java.nio.file.Path;
import java.util.Comparator;
import kotlin.Metadata;

/** The published libraries, each found through one of its classes. */
enum Artifact {
  CORE("core-java", Source.class),
  COROUTINES("coroutines-adapter", RunScope.class),
  COMPOSE("extensions/compose", FetchStrategy.class),
  KOTLINX_SERIALIZATION("extensions/kotlinx-serialization", JsonStorageKt.class),
  JACKSON("extensions/jackson", JacksonCodec.class),
  MATCH("extensions/match", MatchLanguage.class),
  QUERY_STRING("extensions/query-string", Query.class),
  SQLITE("extensions/sqlite", SqliteDatabase.class),
  ANDROID("extensions/android", MainThread.class),
  DEVTOOLS("extensions/devtools", Devtools.class);

  final String rootPackage;
  private final String folder;
  private final Class<?> member;

  Artifact(String folder, Class<?> member) {
    this.folder = folder;
    this.member = member;
    this.rootPackage = member.getPackageName();
  }

  Path apiListing() {
    return Path.of("../..", folder, "api.txt");
  }

  Path javaSources() {
    return Path.of("../..", folder, "src/main/java");
  }

  Path baseline(String release) {
    return apiListing().resolveSibling("api-" + release + ".txt");
  }

  /** Lists what the compiled classes offer, in the form of an {@code api.txt}. */
  String api() {
    return classes().stream()
            .filter(Internals.INTERNAL.negate())
            .sorted(Comparator.comparing(JavaClass::getName))
            .map(this::listing)
            .collect(joining())
            .strip()
        + "\n";
  }

  private String listing(JavaClass type) {
    return type.isAnnotatedWith(Metadata.class)
        ? KotlinListingKt.kotlinListing(type)
        : JavaListing.of(this == ANDROID ? AndroidClasses.load(type.getName()) : type.reflect());
  }

  JavaClasses classes() {
    return new ClassFileImporter()
        .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
  }
}
