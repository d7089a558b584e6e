package dev.asyncstate.checks.android;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncstate.Signal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example is compiled against Android's classes. Here it is linked to stand-ins, and run. */
class ConnectivityTest {
  private static final String EXAMPLE = "dev.asyncstate.checks.android.ConnectivityKt";
  private static final String STAND_INS = "src/test/stand-ins/android/net/";

  @Test
  @SuppressWarnings("unchecked")
  void theSignalFollowsTheDefaultNetwork(@TempDir Path classes) throws Exception {
    try (URLClassLoader loader = linkToStandIns(classes)) {
      Class<?> type = loader.loadClass("android.net.ConnectivityManager");
      Consumer<Boolean> network = (Consumer<Boolean>) type.getConstructor().newInstance();
      Signal online =
          (Signal) loader.loadClass(EXAMPLE).getMethod("onlineSignal", type).invoke(null, network);
      List<Boolean> seen = new ArrayList<>();
      online.subscribe(seen::add);

      network.accept(true);
      network.accept(false);

      assertThat(seen).containsExactly(false, true, false);
    }
  }

  private URLClassLoader linkToStandIns(Path classes) throws Exception {
    String[] arguments = {
      "-d", classes.toString(), STAND_INS + "Network.java", STAND_INS + "ConnectivityManager.java"
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    URL[] path = {classes.toUri().toURL(), Jars.holding(getClass()).toUri().toURL()};
    return new URLClassLoader(path, getClass().getClassLoader()) {
      @Override
      protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        // The parent has the example too, but cannot see the stand-ins.
        if (!name.startsWith(EXAMPLE)) {
          return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : findClass(name);
      }
    };
  }
}
