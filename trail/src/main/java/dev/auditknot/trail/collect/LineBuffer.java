package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.write.Disk;
import java.io.IOException;

/** Lines on their way to a file. Between batches it holds no memory. */
final class LineBuffer {
  private static final int FULL_BYTES = 1024 * 1024;

  private JsonBuffer buffer = new JsonBuffer(0);

  void add(byte[] line) {
    buffer.raw(line).ascii('\n');
  }

  int length() {
    return buffer.length();
  }

  boolean isFull() {
    return length() >= FULL_BYTES;
  }

  /** Appends them and syncs the file. */
  void moveTo(Disk.Handle file) throws IOException {
    file.append(buffer.array(), buffer.length());
    file.sync();
    buffer = new JsonBuffer(0);
  }
}
