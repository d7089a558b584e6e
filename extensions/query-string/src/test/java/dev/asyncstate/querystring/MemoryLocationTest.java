package dev.asyncstate.querystring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MemoryLocationTest {
  @Test
  void aListenerThatThrowsKeepsNoOtherFromHearing() {
    MemoryLocation location = new MemoryLocation("/a");
    RuntimeException boom = new IllegalStateException();
    List<String> heard = new ArrayList<>();
    location.listen(
        () -> {
          throw boom;
        });
    location.listen(() -> heard.add(location.getUrl()));
    assertThatThrownBy(() -> location.push("/b")).isSameAs(boom);
    assertThat(heard).containsExactly("/b");
  }
}
