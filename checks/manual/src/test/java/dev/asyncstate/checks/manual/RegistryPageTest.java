package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Registry;
import dev.asyncstate.Source;
import dev.asyncstate.SourceKey;
import org.junit.jupiter.api.Test;

class RegistryPageTest {
  @Test
  void oneCallForgetsTheUser() {
    Registry registry = Registry.builder().build();
    Source<String, String> name =
        registry.register(
            SourceKey.<String, String>of("name"), source -> source.sync(ctx -> "Ada"));
    name.run("me");
    assertThat(name.getState().getData()).isEqualTo("Ada");

    registry.clear();

    assertThat(name.getState().getData()).isNull();
  }
}
