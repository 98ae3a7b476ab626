package dev.auditknot.trail.read.parallel;

import static java.util.Objects.requireNonNull;

import com.exceptionfactory.jagged.RecipientStanzaReader;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.BlockReader;
import dev.auditknot.trail.read.Decoding;
import dev.auditknot.trail.read.Decrypted;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A segment or a loose file, opened when it is needed. One thread at a time uses it. */
public final class Input implements Closeable {
  private volatile Path file;
  private volatile @Nullable SegmentName name;
  private final List<RecipientStanzaReader> keys;
  private @Nullable InputStream in;

  private Input(Path file, @Nullable SegmentName name, List<RecipientStanzaReader> keys) {
    this.keys = keys;
    this.file = file;
    this.name = name;
  }

  public static Input segment(Path directory, SegmentName name, List<RecipientStanzaReader> keys) {
    return new Input(directory.resolve(name.fileName()), name, keys);
  }

  public static Input loose(Path file) {
    return new Input(file, null, List.of());
  }

  public Path file() {
    return file;
  }

  boolean isLoose() {
    return name == null;
  }

  /** Encrypted, with no key to try. */
  public boolean isLocked() {
    return name().form() == SegmentName.Form.ENCRYPTED && keys.isEmpty();
  }

  public SegmentName name() {
    return requireNonNull(name);
  }

  /** Opens the file now, so that it stays readable if the writer deletes it. */
  public InputStream hold() throws IOException {
    if (in == null) {
      in = isLoose() ? Files.newInputStream(file) : openSegment();
    }
    return in;
  }

  BlockReader blocks(LongConsumer onBytesRead) throws IOException {
    InputStream counted = Decoding.counted(hold(), onBytesRead);
    in = isLoose() ? Decoding.loose(counted) : unpacked(counted);
    return isLoose() ? BlockReader.loose(in) : BlockReader.strict(in);
  }

  /** Has the operating system put a plain segment on disk, where it lets a reader ask that. */
  public void sync() {
    try (FileChannel channel = FileChannel.open(file)) {
      channel.force(false);
    } catch (IOException e) {
      // It was sealed meanwhile, or lies on a file system that has nothing to sync.
    }
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
      in = null;
    }
  }

  /** Opening a pipe that bears the name of a trail's file would wait for ever. */
  public static InputStream openRegular(Path file) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new FileSystemException(file.toString(), null, "not a regular file");
    }
    return Files.newInputStream(file);
  }

  private InputStream unpacked(InputStream stored) throws IOException {
    if (isLocked()) {
      throw new IOException(
          "it is encrypted, and cannot be passed over alone or without a sound keys.jsonl that says so; give --decrypt KEYFILE");
    }
    return name().form() == SegmentName.Form.ENCRYPTED
        ? Decoding.segment(new Decrypted(stored, keys), SegmentName.Form.COMPRESSED)
        : Decoding.segment(stored, name().form());
  }

  private InputStream openSegment() throws IOException {
    try {
      return openRegular(file);
    } catch (NoSuchFileException e) {
      SegmentName.Form form = name().form();
      boolean plain = form == SegmentName.Form.PLAIN;
      if (form == SegmentName.Form.ENCRYPTED
          || (!plain && keys.isEmpty())
          || Files.isSymbolicLink(file)) {
        throw e;
      }
      // It was sealed or encrypted since the directory was listed.
      name =
          new SegmentName(
              name().firstSeq(), plain ? SegmentName.Form.COMPRESSED : SegmentName.Form.ENCRYPTED);
      file = file.resolveSibling(name().fileName());
      return openSegment();
    }
  }
}
