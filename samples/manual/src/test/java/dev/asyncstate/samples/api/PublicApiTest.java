package dev.asyncstate.samples.api;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import kotlin.Metadata;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PublicApiTest {
  @ParameterizedTest
  @EnumSource
  void theApiIsAsListed(Artifact artifact) throws IOException {
    String actual =
        artifact.classes().stream()
                .sorted(Comparator.comparing(JavaClass::getName))
                .map(PublicApiTest::listing)
                .collect(joining())
                .strip()
            + "\n";
    assertThat(actual).contains(artifact.rootPackage);
    Path listing = artifact.apiListing();
    if (Boolean.getBoolean("api.update")) {
      Files.writeString(listing, actual);
    }

    assertThat(listing)
        .as("The public API changed. If that is meant, build with -Dapi.update")
        .usingCharset("UTF-8")
        .hasContent(actual);
  }

  private static String listing(JavaClass type) {
    return type.isAnnotatedWith(Metadata.class)
        ? KotlinListingKt.kotlinListing(type)
        : JavaListing.of(type.reflect());
  }
}
