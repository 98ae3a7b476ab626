package dev.auditknot.agent.report;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.trail.query.TrailRecord;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/** Records that wait on disk for the verdict, which comes before them in a report. */
public final class HeldRecords implements Closeable {
  private final FileChannel file;
  private final DataOutputStream out;

  /** On Unix the file loses its name at once, so not even a kill leaves it behind. */
  public HeldRecords(Path directory) throws IOException {
    file =
        FileChannel.open(
            Files.createTempFile(directory, ".auditknot-", ".tmp"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
  }

  void add(Entry entry) {
    byte[] line = entry.record().bytes();
    try {
      out.writeInt(line.length);
      out.write(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first records that were added, read as they are asked for. */
  Stream<Entry> read(long count) {
    try {
      out.flush();
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
      return Stream.generate(() -> next(in)).limit(count);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private static Entry next(DataInputStream in) {
    try {
      return Entry.of(TrailRecord.parse(in.readNBytes(in.readInt())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
