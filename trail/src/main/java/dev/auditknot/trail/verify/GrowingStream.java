package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.BlockReader;
import dev.auditknot.trail.read.LineBlock;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.parallel.BlockScanner;
import dev.auditknot.trail.read.parallel.Input;
import dev.auditknot.trail.read.parallel.Run;
import dev.auditknot.trail.read.parallel.Scanned;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Goes on with a verified stream through its plain segments as they grow. It judges nothing: at
 * anything unexpected it gives up, and the stream is verified anew.
 */
final class GrowingStream implements Closeable {
  private static final int BLOCK_BYTES = 64 * 1024;

  /** Several times as long as a running agent leaves a record unsigned by default. */
  private static final long SIGNED_WITHIN_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Chain chain;
  private final Job job;
  private Path file;
  private boolean plain;
  private long offset;

  /** Held open, so that the segment's last lines can be read after it was sealed. */
  private @Nullable FileChannel channel;

  /** The {@link #fileState} from before the last read. */
  private List<Object> seen = List.of();

  /** The newest record that a verdict has called unsigned. */
  private long toldSeq;

  private long waitingSeq;
  private long waitingSinceNanos;

  GrowingStream(Chain chain, Input newest, long offset, Job job) {
    this.chain = chain;
    this.job = job;
    this.offset = offset;
    toldSeq = chain.lastSeq();
    file = newest.file();
    plain = newest.name().form() == SegmentName.Form.PLAIN;
  }

  /** Gives the tap what was written since; false if it cannot go on. */
  boolean advance() throws IOException {
    List<Object> now = fileState();
    if (!now.isEmpty() && now.equals(seen)) {
      return true;
    }
    try {
      while (!plain || readOn()) {
        boolean finished = !plain || (offset > 0 && chain.history().endsSegmentAt(chain.lastSeq()));
        if (!finished) {
          seen = now;
          return Files.exists(file) && !hasSuccessor();
        } else if (!hasSuccessor()) {
          // The writer is about to make it, or the stream was removed.
          return Files.exists(file);
        }
        close();
        file = successor(SegmentName.Form.PLAIN);
        plain = true;
        offset = 0;
        now = List.of();
      }
      return false;
    } catch (BrokenException | MalformedTrailException | NoSuchFileException e) {
      return false;
    }
  }

  long lastSeq() {
    return chain.lastSeq();
  }

  boolean isStopped() {
    return chain.history().stopsAt(chain.lastSeq());
  }

  /** When the segment was last written; 0 if that is not known. */
  long modifiedMillis() {
    try {
      return Files.getLastModifiedTime(file).toMillis();
    } catch (IOException e) {
      return 0;
    }
  }

  /** A verdict, once, if records follow a stop record or wait too long for their signature. */
  @Nullable StreamReport unsignedVerdict() throws IOException {
    long signedSeq = chain.signatures().lastSignedSeq();
    long settledSeq = Math.max(signedSeq, toldSeq);
    if (chain.lastSeq() <= settledSeq) {
      return null;
    }
    if (waitingSeq <= settledSeq) {
      waitingSeq = chain.lastSeq();
      waitingSinceNanos = System.nanoTime();
    }
    if (!chain.history().stopsAt(signedSeq)
        && System.nanoTime() - waitingSinceNanos < SIGNED_WITHIN_NANOS) {
      return null;
    }
    toldSeq = chain.lastSeq();
    return chain.report(null, List.of());
  }

  /** The newest record that the tap may have seen. */
  Anchor position() throws IOException {
    return chain.newestAsAnchor();
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
      channel = null;
    }
  }

  private List<Object> fileState() {
    try {
      BasicFileAttributes segment = Files.readAttributes(file, BasicFileAttributes.class);
      return List.of(
          segment.size(),
          segment.lastModifiedTime(),
          Files.getLastModifiedTime(file.resolveSibling("")));
    } catch (IOException e) {
      return List.of();
    }
  }

  private boolean hasSuccessor() {
    return Stream.of(SegmentName.Form.values())
        .map(this::successor)
        .anyMatch(next -> !next.equals(file) && Files.exists(next));
  }

  private Path successor(SegmentName.Form form) {
    return file.resolveSibling(new SegmentName(chain.lastSeq() + 1, form).fileName());
  }

  private boolean readOn() throws BrokenException, IOException {
    if (channel == null) {
      if (!Files.isRegularFile(file)) {
        return false;
      }
      channel = FileChannel.open(file);
    }
    long size = channel.size();
    if (size <= offset) {
      return size == offset;
    }
    BlockReader reader = BlockReader.strict(Channels.newInputStream(channel.position(offset)));
    BlockScanner scanner = job.newScanner();
    LineBlock block = new LineBlock(BLOCK_BYTES);
    // A writer that keeps ahead must not keep the other streams waiting.
    while (offset + reader.wholeBytes() < size && reader.read(block)) {
      Scanned.Lines lines = scanner.segment(block);
      for (Run run : lines.runs()) {
        add(run);
      }
      if (lines.fault() != null) {
        return false;
      }
    }
    offset += reader.wholeBytes();
    chain.signatures().checkLast();
    chain.checks().awaitAll();
    return true;
  }

  private void add(Run run) throws BrokenException, IOException {
    chain.add(run, Place.of(file));
    for (Match match : run.matches()) {
      job.tap().accept(match);
    }
  }
}
