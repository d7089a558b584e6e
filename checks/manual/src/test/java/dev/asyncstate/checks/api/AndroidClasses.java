package dev.asyncstate.checks.api;

import dev.asyncstate.android.MainThread;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Loads the Android library with the classes that it was compiled against. They stay off the class
 * path, where other libraries would take this JVM for a device.
 */
final class AndroidClasses extends URLClassLoader {
  private static final AndroidClasses LOADER = new AndroidClasses();

  private AndroidClasses() {
    super(path(), AndroidClasses.class.getClassLoader());
  }

  static Class<?> load(String name) {
    try {
      return LOADER.loadClass(name);
    } catch (ClassNotFoundException missing) {
      throw new AssertionError(missing);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("dev.asyncstate.android.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : findClass(name);
  }

  private static URL[] path() {
    try {
      URL library = MainThread.class.getProtectionDomain().getCodeSource().getLocation();
      List<URL> path = new ArrayList<>(List.of(library));
      String listed = Files.readString(Path.of(library.toURI()).resolveSibling("classpath.txt"));
      for (String entry : listed.split(File.pathSeparator, -1)) {
        path.add(Path.of(entry).toUri().toURL());
      }
      return path.toArray(URL[]::new);
    } catch (IOException | URISyntaxException failure) {
      throw new AssertionError(failure);
    }
  }
}
