package dev.auditknot.agent.scan;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.ClassFiles;
import dev.auditknot.agent.classfile.Outline;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The classes in jars, WARs and folders, and in the archives inside those. */
final class Archives implements ClassFiles, Closeable {
  /** A folder, an EAR, a WAR and a jar. An archive that holds itself ends here. */
  private static final int MAX_DEPTH = 4;

  private static final long MAX_CLASS_BYTES = 64L << 20;

  /** An archive inside another is read into memory. */
  private static final long MAX_NESTED_BYTES = 512L << 20;

  private record Entry(Path file, Outline outline, boolean inLibrary) {}

  private final Map<String, Entry> classes = new TreeMap<>();
  private final Deque<FileSystem> open = new ArrayDeque<>();
  private final Consumer<String> notes;

  Archives(Consumer<String> notes) {
    this.notes = notes;
  }

  /** Of two classes with one name the first counts, as on a class path. */
  void add(Path path) throws IOException {
    if (Files.readAttributes(path, BasicFileAttributes.class).isDirectory()) {
      addFolder(path, path + File.separator, 1);
    } else if (hasEnding(path, ".class")) {
      addClass(path, path.toString());
    } else {
      addArchive(path, path.toString(), 1);
    }
  }

  /** By name. */
  List<Outline> outlines() {
    return classes.values().stream().map(Entry::outline).toList();
  }

  boolean has(String className) {
    return classes.containsKey(className);
  }

  /** Whether the class is in a jar that another archive bundles. */
  boolean isInLibrary(String className) {
    return requireNonNull(classes.get(className)).inLibrary;
  }

  /** The JDK's classes come from the JDK that runs the scan. */
  @Override
  public byte @Nullable [] read(String className) {
    Entry entry = classes.get(className);
    String resource = className.replace('.', '/') + ".class";
    try (InputStream in =
        entry == null
            ? ClassLoader.getPlatformClassLoader().getResourceAsStream(resource)
            : Files.newInputStream(entry.file())) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  private void addArchive(Path file, String shown, int depth) throws IOException {
    try {
      open.push(FileSystems.newFileSystem(file, Map.of("releaseVersion", "runtime")));
    } catch (ZipException | ProviderNotFoundException e) {
      throw new IOException(
          shown + " is not a jar, a WAR or a folder of classes, or is damaged", e);
    }
    addFolder(open.element().getPath("/"), shown + "!/", depth);
  }

  /** An application's own classes come before its libraries. */
  private void addFolder(Path root, String shown, int depth) throws IOException {
    List<Path> files;
    try (Stream<Path> walk = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      files = walk.filter(Files::isRegularFile).sorted().toList();
    }
    for (Path file : files) {
      Path inside = root.relativize(file);
      if (hasEnding(file, ".class") && !inside.startsWith("META-INF/versions")) {
        addClass(file, shown + inside);
      }
    }
    for (Path file : files) {
      if (hasEnding(file, ".jar") || hasEnding(file, ".war")) {
        String name = shown + root.relativize(file);
        if (depth == MAX_DEPTH || Files.size(file) > MAX_NESTED_BYTES) {
          throw new IOException(name + " is too large or too deeply nested; unpack and name it");
        }
        addArchive(file, name, depth + 1);
      }
    }
  }

  private void addClass(Path file, String shown) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((int) MAX_CLASS_BYTES);
    }
    try {
      Outline outline = Outline.of(bytes);
      if (!outline.name().equals("module-info")) {
        classes.putIfAbsent(
            outline.name(), new Entry(file, outline, shown.matches("(?is).*!/.*\\.jar!/.*")));
      }
    } catch (RuntimeException e) {
      notes.accept(shown + " is left out: it is not a readable class file");
    }
  }

  private static boolean hasEnding(Path file, String ending) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(ending);
  }
}
