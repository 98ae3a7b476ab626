package dev.auditknot.trail.write;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.Sha256;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compresses finished segments and writes their checksums. The plain file goes last, and counts
 * while it is there, so a crash at any step leaves one whole copy. One thread owns a sealer, and
 * its process holds the stream's lock.
 */
public final class Sealer {
  private final TrailSettings settings;
  private final Disk disk;
  private final Gate gate;
  private boolean compress;
  private @Nullable Compressor compressor;

  /** Lets zstd's native library be loaded, which is put off until a segment needs it. */
  public interface Gate {
    /** Called before any class of zstd is loaded. False leaves the sealing to the next start. */
    boolean open();
  }

  public Sealer(TrailSettings settings, boolean compress, Gate gate) {
    this.gate = gate;
    this.settings = settings;
    this.disk = settings.disk();
    this.compress = compress;
  }

  /** Seals each finished segment of the stream that is not yet sealed. */
  public void seal(String streamId) throws IOException {
    Path stream = settings.directory().resolve(streamId);
    List<SegmentName> segments = StreamFiles.segments(stream);
    for (SegmentName segment : segments.subList(0, Math.max(0, segments.size() - 1))) {
      if (segment.form() == SegmentName.Form.PLAIN
          && Files.notExists(stream.resolve(segment.checksumFileName()))
          && isReady()) {
        seal(stream, segment);
      }
    }
  }

  private void seal(Path stream, SegmentName plain) throws IOException {
    Path source = stream.resolve(plain.fileName());
    SegmentName packed = new SegmentName(plain.firstSeq(), SegmentName.Form.COMPRESSED);
    Path target = stream.resolve(packed.fileName());
    if (Files.exists(target)) {
      // An interrupted attempt. Its checksum must not outlive it.
      disk.delete(stream.resolve(packed.checksumFileName()));
      disk.syncDirectory(stream);
      disk.delete(target);
    }
    MessageDigest digest = Sha256.newDigest();
    Compressor zstd = compressor;
    if (zstd == null) {
      try (OutputStream hashed = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
        Files.copy(source, hashed);
      }
      disk.setMode(source, settings.modes().sealed());
      publishChecksum(stream, plain, digest);
    } else {
      publish(stream, packed.fileName(), file -> zstd.compress(source, file, digest));
      publishChecksum(stream, packed, digest);
      disk.delete(source);
    }
  }

  private void publishChecksum(Path stream, SegmentName segment, MessageDigest digest)
      throws IOException {
    String line = HexFormat.of().formatHex(digest.digest()) + "  " + segment.fileName() + "\n";
    byte[] bytes = line.getBytes(US_ASCII);
    publish(stream, segment.checksumFileName(), file -> file.append(bytes, bytes.length));
  }

  private interface Content {
    void writeTo(Disk.Handle file) throws IOException;
  }

  /** The file appears whole and durable, or not at all. */
  private void publish(Path stream, String name, Content content) throws IOException {
    Path unfinished = stream.resolve(name + StreamFiles.UNFINISHED);
    try {
      try (Disk.Handle file = disk.create(unfinished, settings.modes().active())) {
        content.writeTo(file);
        disk.setMode(unfinished, settings.modes().sealed());
        file.sync();
      }
      disk.rename(unfinished, stream.resolve(name));
    } catch (IOException e) {
      disk.delete(unfinished);
      throw e;
    }
    disk.syncDirectory(stream);
  }

  /** Loads zstd if it is wanted, or settles for sealing without it. */
  private boolean isReady() {
    if (compress && compressor == null && gate.open()) {
      try {
        compressor = new Compressor();
      } catch (LinkageError | RuntimeException e) {
        // A gate that has closed meanwhile is the cause, and no fault of the machine.
        if (gate.open()) {
          compress = false;
          warnOfNoZstd(e);
        }
      }
    }
    return !compress || compressor != null;
  }

  private void warnOfNoZstd(Throwable cause) {
    String message =
        "segments stay uncompressed, as zstd cannot load ("
            + String.valueOf(cause).lines().findFirst().orElse("")
            + "); it needs native access and a temporary directory that can be written and run"
            + " from (-DZstdTempFolder=DIR), or set compress=none";
    settings.warnings().accept("zstd", message);
  }
}
