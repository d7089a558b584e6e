package dev.asyncstate.internal.writes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Outbox;
import dev.asyncstate.Registry;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.TextCodec;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutboxCloseHookTest extends WritesFixture {
  private final Outbox outbox =
      Outbox.builder(disk.open(), behind).scheduler(time).onUncaught(uncaught::add).build();
  private final List<String> heard = new ArrayList<>();

  private void close() {
    var unused = outbox.closeAsync();
    advance(0);
  }

  @Test
  void hooksAreClosedOnceAndInOrderWhenTheWritesAreStored() {
    writing().outbox(outbox, "add", new TextCodec()).build().send("a:x");
    outbox.onClose(() -> heard.add("first, with " + disk.entries.size() + " stored"));
    outbox.onClose(() -> heard.add("second"));
    var unused = outbox.closeAsync();
    assertThat(heard).isEmpty();

    advance(0);
    close();
    assertThat(heard).containsExactly("first, with 1 stored", "second");
  }

  @Test
  void aHookCanBeTakenBackAndALateOneIsClosedAtOnce() {
    outbox.onClose(() -> heard.add("taken back")).close();
    close();
    outbox.onClose(() -> heard.add("late"));
    assertThat(heard).containsExactly("late");
  }

  @Test
  void whatAHookThrowsIsReportedAndStopsNoOther() {
    outbox.onClose(explode::run);
    outbox.onClose(() -> heard.add("next"));
    close();
    assertThat(heard).containsExactly("next");
    assertThat(uncaught).containsExactly(boom);
    uncaught.clear();
  }

  @Test
  void aRegistryLetsGoOfAClosedOutboxAndStillNamesItAtALogOut() {
    Registry registry = Registry.builder().defaults(all -> all.onUncaught(uncaught::add)).build();
    WeakReference<Storage> storage = closedOutboxIn(registry);
    for (int i = 0; i < 20 && storage.get() != null; i++) {
      System.gc();
    }
    assertThat(storage.get()).isNull();

    registry.clear();
    assertThat(uncaught).singleElement().asString().contains("[add]");
    uncaught.clear();
  }

  private WeakReference<Storage> closedOutboxIn(Registry registry) {
    Storage storage = disk.open();
    try (Outbox other = Outbox.builder(storage, Runnable::run).scheduler(time).build()) {
      writing().registry(registry, "add").outbox(other, "add", new TextCodec()).build();
    }
    return new WeakReference<>(storage);
  }
}
