package dev.auditknot.trail.write;

import dev.auditknot.trail.format.SigningKey;
import java.io.Closeable;
import java.io.IOException;

/**
 * Where a chain's lines and keys go: files, or a console. Offsets count from the start of the
 * active segment. Any method may throw {@link StreamLostException}. One thread owns a store.
 */
interface Store extends Closeable {
  void append(long offset, byte[] lines, int length) throws IOException;

  /** Makes the first {@code length} bytes, which are all that were appended, durable. */
  void sync(long length) throws IOException;

  /** After a failure: how many bytes got out. They are at least the {@code known} ones. */
  long lengthAfterFailure(long known) throws IOException;

  /** After a failure: removes all that follows the first {@code length} bytes. */
  void cutTo(long length) throws IOException;

  /**
   * After a failed sync: writes the lines between the two heads again, so that another sync means
   * something. False if they are no longer what they were.
   */
  boolean rewrite(Head synced, Head written) throws IOException;

  /** Makes a private key durable, before a record names it. */
  void stageKey(SigningKey.Pair key) throws IOException;

  /** Carries out the key change of a head that is durable. May be repeated after a failure. */
  void commitKey(Head head, Head.KeyChange change) throws IOException;

  /** Gives up the space that was set aside for the last few records on a full disk. */
  void releaseReserve() throws IOException;
}
