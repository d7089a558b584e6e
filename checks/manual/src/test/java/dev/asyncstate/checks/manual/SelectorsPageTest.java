package dev.asyncstate.checks.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.AsyncState;
import dev.asyncstate.LiveState;
import dev.asyncstate.Selectors;
import dev.asyncstate.Source;
import dev.asyncstate.SourceView;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SelectorsPageTest {
  record Address(String street, String city) {}

  record Profile(String name, Address address) {}

  private final Source<Void, String> user = Source.<Void, String>builder().build();

  @Test
  void busyFollowsEitherSource() {
    Source<Void, String> save = Source.<Void, String>builder().build();

    LiveState<Boolean> saving = save.select(AsyncState::isPending);
    LiveState<Boolean> busy =
        Selectors.derive(reader -> reader.read(saving) || reader.read(user).isPending());

    assertThat(busy.getState()).isFalse();
    save.set(new CompletableFuture<>());
    assertThat(busy.getState()).isTrue();
  }

  @Test
  void aPageNeedsBothParts() {
    Source<Void, Integer> unread = Source.<Void, Integer>builder().build();

    LiveState<AsyncState<Void, String>> page =
        Selectors.all(user, unread, (name, count) -> name + " has " + count + " messages");

    user.set("Ada");
    assertThat(page.getState().getData()).isNull();
    unread.set(3);
    assertThat(page.getState().getOrThrow()).isEqualTo("Ada has 3 messages");
  }

  @Test
  void aViewWritesThroughToTheSource() {
    Source<Void, Profile> profile = Source.<Void, Profile>builder().build();
    profile.set(new Profile("Ada", new Address("Main", "London")));

    SourceView<Address> address =
        profile.view(Profile::address, (old, a) -> new Profile(old.name(), a));
    SourceView<String> city = address.view(Address::city, (old, c) -> new Address(old.street(), c));
    city.set("Lisbon");

    assertThat(profile.getState().getData())
        .isEqualTo(new Profile("Ada", new Address("Main", "Lisbon")));
  }
}
