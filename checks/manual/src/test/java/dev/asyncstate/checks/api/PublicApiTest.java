package dev.asyncstate.checks.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PublicApiTest {
  @ParameterizedTest
  @EnumSource
  void theApiIsAsListed(Artifact artifact) throws IOException {
    String actual = artifact.api();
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
}
