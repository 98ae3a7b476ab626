package dev.auditknot.agent.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a small text file in whichever encoding an editor saved it. */
public final class TextFile {
  static final int MAX_BYTES = 1024 * 1024;

  private TextFile() {}

  /** Refuses a file of more than 1MB. */
  public static String read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IOException(file + " is larger than 1MB");
      }
      return decode(bytes);
    }
  }

  /** The origin is that of the setting that names the file. */
  static String read(Path file, String origin) {
    String problem;
    try {
      return read(file);
    } catch (NoSuchFileException e) {
      problem = "there is no such file";
    } catch (AccessDeniedException e) {
      problem = "this user may not read it";
    } catch (IOException e) {
      problem = Files.isDirectory(file) ? "it is a directory" : String.valueOf(e.getMessage());
    }
    throw new OptionException(
        origin, "cannot read the config file " + file.toAbsolutePath() + ": " + problem);
  }

  /** The text, less any byte-order mark. */
  public static String decode(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    String text = wide == null ? utf8OrLatin1(bytes) : new String(bytes, wide);
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  /** Byte by byte, so that one edit in Latin-1 does not garble the UTF-8 around it. */
  private static String utf8OrLatin1(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder utf8 = UTF_8.newDecoder();
    while (utf8.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, Charset.forName("windows-1252")));
    }
    return out.flip().toString();
  }

  /** A file begins with a mark or with an ASCII character, whose zero bytes show its width. */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    int four = ByteBuffer.wrap(Arrays.copyOf(bytes, 4)).getInt();
    int two = four >>> 16;
    if (bytes.length < 2) {
      return null;
    } else if (two == 0) {
      return Charset.forName("UTF-32BE");
    } else if (two == 0xfeff || bytes[0] == 0) {
      return StandardCharsets.UTF_16BE;
    } else if (two == 0xfffe || bytes[1] == 0) {
      boolean wider = bytes.length >= 4 && (four & 0xffff) == 0;
      return wider ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    return null;
  }
}
