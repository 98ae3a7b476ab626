package dev.auditknot.agent.classfile;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The class files that a loader hands out as resources. */
public record LoaderFiles(ClassLoader loader) implements ClassFiles {
  @Override
  public byte @Nullable [] read(String className) {
    try (InputStream in = loader.getResourceAsStream(className.replace('.', '/') + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException | RuntimeException | LinkageError e) {
      // A container's loader throws once its application has stopped.
      return null;
    }
  }
}
