package dev.asyncstate.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileStorageTest {
  @TempDir Path root;
  private Path directory;
  private FileStorage storage;
  private final List<Throwable> unreadable = new ArrayList<>();

  @BeforeEach
  void open() {
    directory = root.resolve("cache");
    storage = new FileStorage(directory, 20_000);
  }

  private void write(String key, String value) throws IOException {
    storage.write(new StoredEntry(key, value.getBytes(UTF_8), 1, 2));
  }

  private Map<String, String> read() throws IOException {
    unreadable.clear();
    Map<String, String> values = new HashMap<>();
    for (StoredEntry entry : storage.readAll(unreadable::add)) {
      assertThat(values.put(entry.getKey(), new String(entry.getValue(), UTF_8))).isNull();
    }
    return values;
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    }
  }

  /** Writes two entries, and returns the file of the one with the key "victim". */
  private Path victim() throws IOException {
    write("victim", "value");
    Path file = list(directory).get(0);
    write("bystander", "fine");
    return file;
  }

  private void assertLostAlone(Path file, String cause) throws IOException {
    assertThat(read()).isEqualTo(Map.of("bystander", "fine"));
    assertThat(unreadable).hasSize(1);
    assertThat(unreadable.get(0)).hasMessageContaining(file.toString()).hasMessageMatching(cause);
  }

  @Test
  void anyKeyIsSafe() throws IOException {
    Map<String, String> expected = new HashMap<>();
    for (String key :
        List.of(
            "../x",
            "/x",
            "",
            ".",
            "CON",
            "a\0b",
            "k".repeat(10_000),
            "東京🌍",
            "key",
            "KEY",
            "é",
            "e\u0301")) {
      expected.put(key, "value " + expected.size());
      write(key, expected.get(key));
    }

    assertThat(read()).isEqualTo(expected);
    assertThat(list(root)).containsExactly(directory);
    assertThat(list(directory))
        .allMatch(file -> file.getFileName().toString().matches("[0-9a-f]{64}\\.entry"));
  }

  @Test
  void aKeyThatIsNotUnicodeIsRefusedAndTouchesNoOther() throws IOException {
    write("?", "kept");

    assertThatThrownBy(() -> write("\ud800", "v")).hasMessageContaining("surrogate");
    storage.delete("\ud800");
    assertThat(read()).isEqualTo(Map.of("?", "kept"));
  }

  @Test
  void nothingIsCreatedBeforeTheFirstWrite() throws IOException {
    storage.delete("k");
    storage.clear();

    assertThat(read()).isEmpty();
    assertThat(directory).doesNotExist();
  }

  @Test
  void aWriteOrADeletionTouchesOneFile() throws IOException {
    Path file = victim();
    Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
    write("bystander", "changed");
    assertThat(read()).containsEntry("bystander", "changed");
    storage.delete("bystander");

    assertThat(list(directory)).containsExactly(file);
    assertThat(Files.getLastModifiedTime(file).toMillis()).isEqualTo(1_000_000);
  }

  @Test
  void aFileCutAtAnyLengthCostsItsEntryAlone() throws IOException {
    Path file = victim();
    byte[] whole = Files.readAllBytes(file);
    for (int length = 0; length < whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertLostAlone(file, ".*truncated.*");
    }
  }

  @Test
  void anyFlippedBitCostsItsEntryAloneAndNeverPassesForANewerFormat() throws IOException {
    Path file = victim();
    byte[] whole = Files.readAllBytes(file);
    for (int bit = 0; bit < whole.length * 8; bit++) {
      byte[] damaged = whole.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      Files.write(file, damaged);
      assertLostAlone(file, ".*(corrupt|truncated).*");
    }

    write("victim", "healed");
    assertThat(read()).containsEntry("victim", "healed");
  }

  @Test
  void anOversizedFileIsSkipped() throws IOException {
    Path file = victim();
    try (RandomAccessFile grown = new RandomAccessFile(file.toFile(), "rw")) {
      grown.setLength(20_001);
    }

    assertLostAlone(file, ".*oversized: 20001 bytes, and the limit is 20000");
  }

  @Test
  void anEntryOverTheLimitIsRefusedAndTheOldOneStays() throws IOException {
    String largest = "v".repeat(20_000 - 45);
    write("k", largest);

    assertThatThrownBy(() -> write("k", largest + "v")).hasMessageContaining("oversized");
    assertThat(read()).isEqualTo(Map.of("k", largest));
  }

  @Test
  void aFileUnderAnotherKeysNameIsSkipped() throws IOException {
    Path moved = Files.move(victim(), directory.resolve("0".repeat(64) + ".entry"));

    assertLostAlone(moved, ".*its name is not that of its key");
  }

  @Test
  void aNewerFileIsLeftUntouchedByAllButClear() throws IOException {
    Path file = victim();
    ByteBuffer newer = ByteBuffer.allocate(30_000).put("ASYNCSTA".getBytes(UTF_8)).putInt(2);
    CRC32 crc = new CRC32();
    crc.update(newer.array(), 0, 12);
    Files.write(file, newer.putInt((int) crc.getValue()).array());

    assertLostAlone(file, ".*newer format: the file has version 2.*");
    assertThatThrownBy(() -> write("victim", "v")).hasMessageContaining("version 2");
    storage.delete("victim");
    assertThat(file).hasBinaryContent(newer.array());

    storage.clear();
    assertThat(list(directory)).isEmpty();
  }

  @Test
  void leftOversAreRemovedByReadingAndByClear() throws IOException {
    Path leftOver = directory.resolve(victim().getFileName() + ".123.tmp");

    Files.writeString(leftOver, "half");
    assertThat(read()).hasSize(2);
    assertThat(unreadable).isEmpty();
    assertThat(leftOver).doesNotExist();

    Files.writeString(leftOver, "half");
    storage.clear();
    assertThat(list(directory)).isEmpty();
  }

  @Test
  void aFailedWriteLeavesNoTemporaryFile() throws IOException {
    Path file = victim();
    Files.delete(file);
    Files.createDirectories(file.resolve("in the way"));

    assertThatThrownBy(() -> write("victim", "v")).isInstanceOf(IOException.class);
    assertThat(list(directory)).hasSize(2);
  }

  @Test
  void foreignFilesAreIgnored() throws IOException {
    write("k", "v");
    Path[] foreign = {
      Files.writeString(directory.resolve("notes.entry"), "mine"),
      Files.writeString(directory.resolve("draft.tmp"), "mine"),
      Files.createDirectory(directory.resolve("0".repeat(64) + ".entry"))
    };

    assertThat(read()).isEqualTo(Map.of("k", "v"));
    assertThat(unreadable).isEmpty();
    storage.clear();
    assertThat(list(directory)).containsExactlyInAnyOrder(foreign);
  }

  @Test
  void onlyTheOwnerHasAccess() throws IOException {
    assumeTrue(root.getFileSystem().supportedFileAttributeViews().contains("posix"));
    Path file = victim();

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(directory)))
        .isEqualTo("rwx------");
  }

  @Test
  void badConfigurationIsNamed() throws IOException {
    assertThatThrownBy(() -> new FileStorage(null)).hasMessageContaining("directory");
    assertThatThrownBy(() -> new FileStorage(root, 0)).hasMessageContaining("maximumEntryBytes");
    Files.writeString(directory, "a file");
    assertThatThrownBy(this::read).hasMessageContaining(directory.toString());
  }
}
