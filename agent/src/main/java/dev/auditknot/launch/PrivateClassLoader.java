package dev.auditknot.launch;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent and its libraries from entries that neither the application's class loader nor a
 * class-path scanner takes for classes. It sees the JDK, and nothing of the application.
 */
final class PrivateClassLoader extends ClassLoader {
  private static final String PREFIX = "auditknot-private/";
  private static final String SUFFIX = ".data";

  /** Byte Buddy keeps here its reader for class files that are newer than its ASM. */
  private static final int CLASS_FILE_API_RELEASE = 24;

  static {
    registerAsParallelCapable();
  }

  private final ProtectionDomain domain;
  private final ZipFile jar;

  PrivateClassLoader(ProtectionDomain domain) throws IOException, URISyntaxException {
    super("auditknot", getPlatformClassLoader());
    this.domain = domain;
    this.jar = new ZipFile(new File(domain.getCodeSource().getLocation().toURI()));
  }

  /** Looks in the jar first: asking the parent in vain costs an exception for each class. */
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    ZipEntry entry =
        name.startsWith("java.") ? null : entry(name.replace('.', '/').concat(".class"));
    if (entry == null) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded == null ? define(name, entry) : loaded;
    }
  }

  private Class<?> define(String name, ZipEntry entry) throws ClassNotFoundException {
    try (InputStream in = jar.getInputStream(entry)) {
      byte[] bytes = new byte[(int) entry.getSize()];
      return defineClass(name, bytes, 0, in.readNBytes(bytes, 0, bytes.length), domain);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  @Override
  protected @Nullable URL findResource(String moduleName, String name) {
    return findResource(name);
  }

  @Override
  protected @Nullable URL findResource(String name) {
    ZipEntry entry = entry(name);
    try {
      return entry == null ? null : new URL("auditknot", "", -1, "/" + name, new Entry(entry));
    } catch (MalformedURLException e) {
      throw new IllegalStateException(e);
    }
  }

  private @Nullable ZipEntry entry(String name) {
    ZipEntry versioned =
        Runtime.version().feature() >= CLASS_FILE_API_RELEASE
            ? jar.getEntry(
                PREFIX + "META-INF/versions/" + CLASS_FILE_API_RELEASE + "/" + name + SUFFIX)
            : null;
    return versioned != null ? versioned : jar.getEntry(PREFIX + name + SUFFIX);
  }

  /** Reads from the open jar, so its file may have any name, and may be replaced meanwhile. */
  private final class Entry extends URLStreamHandler {
    private final ZipEntry entry;

    Entry(ZipEntry entry) {
      this.entry = entry;
    }

    @Override
    protected URLConnection openConnection(URL url) {
      return new URLConnection(url) {
        @Override
        public void connect() {}

        @Override
        public InputStream getInputStream() throws IOException {
          return jar.getInputStream(entry);
        }
      };
    }
  }
}
