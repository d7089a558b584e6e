package dev.asyncstate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncstate.storage.FileStorage;
import dev.asyncstate.storage.Storage;
import dev.asyncstate.storage.StoredEntry;
import dev.asyncstate.storage.StoredKey;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StorageTestKitTest {
  enum Fault {
    NONE(""),
    BYTES_AS_TEXT("keeps any bytes: readAll of <binary> gave other bytes"),
    DROPS_THE_SIGN("gave another freshForMillis"),
    WHOLE_SECONDS("gave another savedAtMillis"),
    IGNORES_CASE("keeps keys apart"),
    CUTS_KEYS("keeps keys apart"),
    NEVER_REPLACES("replaces an entry"),
    DELETES_BY_PREFIX("deletes one key, present or not: readAll leaves out <key 2>"),
    NEVER_CLEARS("clears, and can be written again"),
    ONE_THREAD("works from another thread"),
    BATCH_SKIPS_DELETES("writes and deletes in a batch"),
    READS_NOTHING("gave nothing"),
    WRONG_LENGTH("with another length"),
    PAGES_BY_OFFSET("unchanged entries were not listed");

    final String report;

    Fault(String report) {
      this.report = report;
    }
  }

  private static class FourMethods implements Storage {
    final Map<String, StoredEntry> rows = new TreeMap<>();

    @Override
    public List<StoredEntry> readAll(Consumer<Throwable> onUnreadable) {
      return List.copyOf(rows.values());
    }

    @Override
    public void write(StoredEntry entry) {
      rows.put(entry.getKey(), entry);
    }

    @Override
    public void delete(String key) {
      rows.remove(key);
    }

    @Override
    public void clear() {
      rows.clear();
    }
  }

  private static final class Faulty extends FourMethods {
    private final Thread owner = Thread.currentThread();
    private final Fault fault;

    Faulty(Fault fault) {
      this.fault = fault;
    }

    private String rowOf(String key) {
      return switch (fault) {
        case IGNORES_CASE -> key.toLowerCase(Locale.ROOT);
        case CUTS_KEYS -> key.substring(0, Math.min(255, key.length()));
        default -> key;
      };
    }

    @Override
    public void write(StoredEntry entry) {
      byte[] value = entry.getValue();
      long savedAt = entry.getSavedAtMillis();
      long freshFor = entry.getFreshForMillis();
      if (fault == Fault.ONE_THREAD && !owner.equals(Thread.currentThread())) {
        throw new IllegalStateException("wrong thread");
      }
      if (fault != Fault.NEVER_REPLACES || !rows.containsKey(entry.getKey())) {
        rows.put(
            rowOf(entry.getKey()),
            new StoredEntry(
                entry.getKey(),
                fault == Fault.BYTES_AS_TEXT ? new String(value, UTF_8).getBytes(UTF_8) : value,
                fault == Fault.WHOLE_SECONDS ? savedAt / 1000 * 1000 : savedAt,
                fault == Fault.DROPS_THE_SIGN ? Math.abs(freshFor) : freshFor));
      }
    }

    @Override
    public void delete(String key) {
      rows.remove(rowOf(key));
      rows.keySet().removeIf(row -> fault == Fault.DELETES_BY_PREFIX && row.startsWith(key));
    }

    @Override
    public void clear() {
      if (fault != Fault.NEVER_CLEARS) {
        rows.clear();
      }
    }

    @Override
    public boolean readsByKey() {
      return true;
    }

    @Override
    public StoredEntry read(String key) {
      return fault == Fault.READS_NOTHING ? null : rows.get(rowOf(key));
    }

    @Override
    public Stream<StoredKey> keys(Consumer<Throwable> onUnreadable) {
      Stream<StoredEntry> entries =
          fault == Fault.PAGES_BY_OFFSET
              ? Stream.iterate(0, offset -> offset + 1)
                  .map(offset -> rows.values().stream().skip(offset).findFirst().orElse(null))
                  .takeWhile(Objects::nonNull)
              : readAll(onUnreadable).stream();
      long extra = fault == Fault.WRONG_LENGTH ? 1 : 0;
      return entries.map(
          row ->
              new StoredKey(row.getKey(), row.getSavedAtMillis(), row.getValue().length + extra));
    }

    @Override
    public void writeBatch(List<StoredEntry> written, List<String> deleted) throws Exception {
      super.writeBatch(written, fault == Fault.BATCH_SKIPS_DELETES ? List.of() : deleted);
    }
  }

  @Test
  void filesPassAndAreLeftEmpty(@TempDir Path directory) {
    StorageTestKit.verify(() -> new FileStorage(directory));

    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void soundStoragesPassWithFourMethodsOrAll() {
    for (FourMethods storage : List.of(new FourMethods(), new Faulty(Fault.NONE))) {
      StorageTestKit.verify(() -> storage);

      assertThat(storage.rows).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
  void aBrokenStorageFailsWithTheRuleThatItBreaks(Fault fault) {
    Storage storage = new Faulty(fault);

    assertThatThrownBy(() -> StorageTestKit.verify(() -> storage))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(fault.report);
  }

  @Test
  void aStorageThatForgetsAtARestartFails() {
    assertThatThrownBy(() -> StorageTestKit.verify(FourMethods::new))
        .hasMessageContaining("keeps changes when it is opened again");
  }

  @Test
  void aStorageThatHoldsDataIsRefusedAndNotErased() {
    FourMethods storage = new FourMethods();
    storage.write(new StoredEntry("precious", new byte[1], 0, 0));

    assertThatThrownBy(() -> StorageTestKit.verify(() -> storage)).hasMessageContaining("empty");
    assertThat(storage.rows).containsOnlyKeys("precious");
  }
}
