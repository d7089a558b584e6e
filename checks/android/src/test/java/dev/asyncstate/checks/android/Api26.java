package dev.asyncstate.checks.android;

import com.android.tools.r8.ClassFileResourceProvider;
import com.android.tools.r8.JdkClassFileProvider;
import com.android.tools.r8.ProgramResource;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.codehaus.mojo.animal_sniffer.Clazz;

/** Stands in for android.jar: the JDK's classes, less those that API 26 lacks. */
final class Api26 implements ClassFileResourceProvider {
  static final int LEVEL = 26;

  private final ClassFileResourceProvider jdk = jdk();
  private final Set<String> descriptors = new HashSet<>();

  Api26() throws IOException, ClassNotFoundException {
    Path signature = Path.of(System.getProperty("android.signature"));
    try (var in = new ObjectInputStream(new GZIPInputStream(Files.newInputStream(signature)))) {
      while (in.readObject() instanceof Clazz type) {
        descriptors.add("L" + type.getName() + ";");
      }
    }
    descriptors.retainAll(jdk.getClassDescriptors());
  }

  static ClassFileResourceProvider jdk() throws IOException {
    return JdkClassFileProvider.fromJdkHome(Path.of(System.getProperty("java.home")));
  }

  @Override
  public Set<String> getClassDescriptors() {
    return descriptors;
  }

  @Override
  public ProgramResource getProgramResource(String descriptor) {
    return descriptors.contains(descriptor) ? jdk.getProgramResource(descriptor) : null;
  }
}
