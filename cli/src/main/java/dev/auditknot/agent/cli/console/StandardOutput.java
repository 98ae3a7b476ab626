package dev.auditknot.agent.cli.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Standard output that tells a reader who went away, which is no error, from lost output. */
public final class StandardOutput extends OutputStream {
  private static final int FILE_TYPE_BITS = 0xf000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xc000;

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private @Nullable IOException failure;

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  /** Throws if output was lost, as on a full disk. */
  public void requireWritten() throws IOException {
    if (failure != null && !isPipe(failure)) {
      throw new IOException("cannot write to standard output: " + failure.getMessage(), failure);
    }
  }

  /** The system's message may be in any language, so it is asked last. */
  private static boolean isPipe(IOException failure) {
    try {
      int type = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE_BITS;
      return type == PIPE || type == SOCKET;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      return String.valueOf(failure.getMessage()).contains("pipe");
    }
  }
}
