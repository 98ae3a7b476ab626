package dev.auditknot.trail.write;

import java.io.IOException;
import java.nio.file.Path;

/**
 * The JVM resolves relative paths against its own decoding of the working directory's name. Where
 * the locale cannot decode that name, they lead to another directory, such as {@code b??ro}.
 */
public final class WorkingDirectory {
  private WorkingDirectory() {}

  /** Throws, with the cause and the fix, if the path would lead astray in that way. */
  public static void check(Path path) throws IOException {
    if (System.getProperty("user.dir", "").indexOf('\ufffd') >= 0
        && path.toAbsolutePath().startsWith(path.getFileSystem().getPath("").toAbsolutePath())) {
      throw new IOException(
          "the working directory's name is not valid in this locale's encoding, "
              + System.getProperty("sun.jnu.encoding")
              + "; set LC_ALL to a locale that fits it, such as C.UTF-8, or give an absolute path"
              + " outside it");
    }
  }
}
