package dev.asyncstate.checks.android;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Reads and writes class path entries. A module is a jar under verify, and a folder under test. */
final class Jars {
  private Jars() {}

  static List<Path> classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> !entry.isEmpty())
        .map(Path::of)
        .filter(Files::exists)
        .toList();
  }

  static Path holding(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  static Map<String, byte[]> read(Path entry, Predicate<String> wanted) throws IOException {
    if (Files.isDirectory(entry)) {
      return readTree(entry, wanted);
    }
    try (FileSystem jar = FileSystems.newFileSystem(entry)) {
      return readTree(jar.getPath("/"), wanted);
    }
  }

  private static Map<String, byte[]> readTree(Path root, Predicate<String> wanted)
      throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (Stream<Path> tree = Files.walk(root)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString().replace('\\', '/');
        if (wanted.test(name)) {
          files.put(name, Files.readAllBytes(file));
        }
      }
    }
    return files;
  }

  static Path write(Path folder, Map<String, byte[]> files) throws IOException {
    Path jar = Files.createTempFile(folder, "input", ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue());
      }
    }
    return jar;
  }

  static Path asJar(Path entry, Path folder) throws IOException {
    return Files.isDirectory(entry) ? write(folder, read(entry, name -> true)) : entry;
  }
}
