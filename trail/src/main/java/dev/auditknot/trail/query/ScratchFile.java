package dev.auditknot.trail.query;

import dev.auditknot.trail.format.TemporaryFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.KeyGenerator;
import javax.crypto.SecretKey;
import javax.crypto.spec.IvParameterSpec;

/**
 * A temporary file for results that wait their turn. They may come from encrypted segments, so it
 * is encrypted under a key that only this object has. On Unix it has no name once it is open.
 */
final class ScratchFile implements Closeable {
  private final FileChannel file;
  private final Cipher cipher;
  private final SecretKey key;
  private long size;

  ScratchFile() throws IOException {
    try {
      cipher = Cipher.getInstance("AES/CTR/NoPadding");
      key = KeyGenerator.getInstance("AES").generateKey();
      file = TemporaryFile.open();
    } catch (GeneralSecurityException | IOException e) {
      throw failed(e);
    }
  }

  /** Returns where the bytes lie. */
  long write(byte[] bytes, int length) throws IOException {
    long offset = size;
    try {
      for (ByteBuffer out = ByteBuffer.wrap(crypt(bytes, length, offset)); out.hasRemaining(); ) {
        size += file.write(out, size);
      }
    } catch (IOException e) {
      throw failed(e);
    }
    return offset;
  }

  byte[] read(long offset, int length) throws IOException {
    byte[] stored = Channels.newInputStream(file.position(offset)).readNBytes(length);
    return crypt(stored, length, offset);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Counter mode is its own inverse, and no two pieces have the same offset. */
  private byte[] crypt(byte[] bytes, int length, long offset) {
    try {
      byte[] counter = ByteBuffer.allocate(cipher.getBlockSize()).putLong(offset).array();
      cipher.init(Cipher.ENCRYPT_MODE, key, new IvParameterSpec(counter));
      return cipher.doFinal(bytes, 0, length);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static IOException failed(Exception cause) {
    return new IOException(
        "merging this many results needs a temporary file, which cannot be written ("
            + cause.getMessage()
            + "); narrow the query, or name a directory with room: java -Djava.io.tmpdir=DIR",
        cause);
  }
}
