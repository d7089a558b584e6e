package dev.asyncstate.samples.api;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.asyncstate.Source;
import dev.asyncstate.compose.FetchStrategy;
import dev.asyncstate.coroutines.RunScope;
import dev.asyncstate.devtools.Devtools;
import dev.asyncstate.jackson.JacksonCodec;
import dev.asyncstate.match.MatchLanguage;
import dev.asyncstate.querystring.Query;
import java.nio.file.Path;

/** The published libraries, each found through one of its classes. */
enum Artifact {
  CORE("core-java", Source.class),
  COROUTINES("coroutines-adapter", RunScope.class),
  COMPOSE("extensions/compose", FetchStrategy.class),
  JACKSON("extensions/jackson", JacksonCodec.class),
  MATCH("extensions/match", MatchLanguage.class),
  QUERY_STRING("extensions/query-string", Query.class),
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

  JavaClasses classes() {
    return new ClassFileImporter()
        .importUrl(member.getProtectionDomain().getCodeSource().getLocation());
  }
}
