package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;

/** Reads UTF-16 as UTF-8. */
final class Utf16Input extends BulkInput {
  private final Reader text;
  private final char[] chars = new char[16 * 1024];
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  Utf16Input(InputStream in, Charset charset) {
    super(in);
    text = new InputStreamReader(in, charset);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!encoded.hasRemaining()) {
      int count = text.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return -1;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        chars[count++] = (char) text.read();
      }
      encoded = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
    }
    int given = Math.min(length, encoded.remaining());
    encoded.get(bytes, offset, given);
    return given;
  }
}
