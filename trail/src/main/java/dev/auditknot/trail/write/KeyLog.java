package dev.auditknot.trail.write;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A stream's {@code keys.jsonl}: a copy of the first record and of each key change. */
public final class KeyLog {
  private static final int FIRST_WINDOW_BYTES = 16 * 1024;

  private final Path file;
  private final Disk disk;
  private long lastSeq;
  private long length;

  /** Records in order, and where the last one's line ends. */
  public record Entries(List<RecordHead> records, long end) {}

  public KeyLog(Path stream, Disk disk, long lastSeq, long length) {
    this.file = stream.resolve(Format.KEYS_FILE);
    this.disk = disk;
    this.lastSeq = lastSeq;
    this.length = length;
  }

  /** Adds the line unless it is there, in place of whatever a failed attempt left. */
  public void append(long seq, byte[] line) throws IOException {
    if (seq <= lastSeq) {
      return;
    }
    byte[] ended = Arrays.copyOf(line, line.length + 1);
    ended[line.length] = '\n';
    try (Disk.Handle log = disk.open(file)) {
      if (Files.size(file) > length) {
        log.truncate(length);
      }
      log.append(ended, ended.length);
      log.sync();
    }
    length += ended.length;
    lastSeq = seq;
  }

  /** The newest entries, back to the last one below the seq, without reading the whole file. */
  public static Entries tail(Path stream, long seq) throws IOException {
    Path file = stream.resolve(Format.KEYS_FILE);
    for (long window = FIRST_WINDOW_BYTES; ; window *= 4) {
      long from = Math.max(0, Files.size(file) - window);
      List<RecordHead> records = new ArrayList<>();
      long end = read(stream, from, from > 0, records::add);
      if (from == 0 || (!records.isEmpty() && records.get(0).seq() < seq)) {
        return new Entries(records, end);
      }
    }
  }

  /** Gives each whole line from the offset on, and returns where the last one ends. */
  public static long read(Path stream, long from, boolean inMidLine, Consumer<RecordHead> entries)
      throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(stream.resolve(Format.KEYS_FILE))) {
      InputStream in = Channels.newInputStream(channel.position(from));
      for (int b = 0; inMidLine && b != '\n' && b >= 0; ) {
        b = in.read();
      }
      LineReader lines = new LineReader(in);
      while (lines.next()) {
        entries.accept(RecordParser.parse(lines.bytes(), lines.start(), lines.length()));
      }
      return channel.position() - lines.tailBytes();
    }
  }
}
