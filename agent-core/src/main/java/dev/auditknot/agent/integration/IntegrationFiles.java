package dev.auditknot.agent.integration;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.LoaderFiles;
import dev.auditknot.agent.index.FrameworkIndex;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The class files of the integrations. One may first be needed on a thread that must not read the
 * jar.
 */
public final class IntegrationFiles {
  private static final ClassLoader AGENT = IntegrationFiles.class.getClassLoader();
  private static final Map<String, byte[]> KEPT = new ConcurrentHashMap<>();

  private IntegrationFiles() {}

  /** Reads them all into memory, which loads none of them. */
  public static void keepAll() {
    for (String anchor : FrameworkIndex.names(FrameworkIndex.Kind.INTEGRATION)) {
      String main =
          requireNonNull(FrameworkIndex.value(FrameworkIndex.Kind.INTEGRATION, anchor))
              .split(" ", 2)[0];
      keep(main, Pattern.compile(ClassInfo.packageOf(main).replace('.', '/') + "/[A-Z][\\w$]*"));
    }
  }

  static byte @Nullable [] read(String name) {
    byte[] kept = KEPT.get(name);
    return kept == null ? new LoaderFiles(AGENT).read(name) : kept;
  }

  /** Goes on to each class of its package that the class names. */
  private static void keep(String name, Pattern neighbours) {
    byte[] file = KEPT.containsKey(name) ? null : read(name);
    if (file != null) {
      KEPT.put(name, file);
      for (Matcher named = neighbours.matcher(new String(file, ISO_8859_1)); named.find(); ) {
        keep(named.group().replace('/', '.'), neighbours);
      }
    }
  }
}
