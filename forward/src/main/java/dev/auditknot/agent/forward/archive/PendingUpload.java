package dev.auditknot.agent.forward.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.forward.source.ArchiveCursor;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an archive lacks of a stream, from one look at its files.
 *
 * @param finished the finished segments that are not stored
 * @param ready how many of those, from the first on, are in their last form
 * @param activeSeq where the active segment begins
 * @param stop the record that ends the active segment, if that is to go up as it is
 * @param tokens the timestamps whose records are stored
 */
record PendingUpload(
    Path stream,
    List<SegmentName> finished,
    int ready,
    long activeSeq,
    @Nullable RecordHead stop,
    List<ObjectName> tokens,
    ArchiveCursor.Position position) {

  /** {@code encrypts} is as in {@link Archive}. */
  static PendingUpload of(Path stream, ArchiveCursor.Position position, boolean encrypts)
      throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    if (segments.isEmpty()) {
      return new PendingUpload(stream, List.of(), 0, 1, null, List.of(), position);
    }
    // Read after the listing: a writer announces encryption before it finishes a segment.
    RecordHead newest = KeyParts.newest(stream);
    if (newest == null) {
      throw new IOException(
          Format.KEYS_FILE
              + " holds no record, so it is not known whether the stream is to be encrypted");
    }
    boolean encrypted = isToBeEncrypted(stream, newest, encrypts);
    SegmentName active = segments.get(segments.size() - 1);
    List<SegmentName> finished =
        segments.subList(0, segments.size() - 1).stream()
            .filter(segment -> segment.firstSeq() >= position.nextSeq())
            .toList();
    int ready = (int) finished.stream().takeWhile(one -> isSealed(stream, one, encrypted)).count();
    RecordHead stop =
        newest.seq() > position.tailSeq() && ends(stream, active, newest, encrypted)
            ? newest
            : null;
    return new PendingUpload(
        stream, finished, ready, active.firstSeq(), stop, tokens(stream, position), position);
  }

  boolean hasWork() {
    return ready > 0 || (finished.isEmpty() && stop != null) || hasNewTokens();
  }

  boolean hasNewTokens() {
    return !tokens.isEmpty() && !tokensDigest().equals(position.tokens());
  }

  String tokensDigest() {
    return Sha256.hexOf(tokens.stream().map(ObjectName::file).toList().toString().getBytes(UTF_8))
        .substring(0, 16);
  }

  /** Whether the active segment has records that no object holds. */
  boolean hasOpenEnd() throws IOException {
    Path active = stream.resolve(SegmentName.plain(activeSeq).fileName());
    RecordHead newest = active.toFile().length() == 0 ? null : KeyParts.newest(stream);
    if (newest == null) {
      return false;
    }
    try (OpenFile file = new OpenFile(active)) {
      return newest.seq() != position.tailSeq() || !file.endsInLine(newest.line());
    }
  }

  private static boolean isToBeEncrypted(Path stream, RecordHead newest, boolean encrypts) {
    boolean announced = newest.detail().containsKey(Format.ENCRYPTED);
    if (RecordHead.isLogService(newest.service())) {
      return announced;
    }
    // What a source does to its own files says nothing of a collector's copy.
    Path collect = stream.resolveSibling("collect");
    return encrypts
        || (Files.isDirectory(collect) ? !Files.notExists(collect.resolve("encrypts")) : announced);
  }

  private static boolean isSealed(Path stream, SegmentName segment, boolean encrypted) {
    return (!encrypted || segment.form() == SegmentName.Form.ENCRYPTED)
        && Files.exists(stream.resolve(segment.checksumFileName()));
  }

  /**
   * A stop record alone may go up from a stream that is encrypted: keys.jsonl has it in plain too.
   */
  private static boolean ends(Path stream, SegmentName active, RecordHead newest, boolean encrypted)
      throws IOException {
    if (newest.systemAction() != SystemAction.STOP
        || (encrypted && newest.seq() != active.firstSeq())) {
      return false;
    }
    try (OpenFile file = new OpenFile(stream.resolve(active.fileName()))) {
      return file.endsInLine(newest.line());
    }
  }

  /** A token goes up after its record, since one without is a break. */
  private static List<ObjectName> tokens(Path stream, ArchiveCursor.Position position)
      throws IOException {
    Path folder = stream.resolve(ObjectName.Kind.TIMESTAMP.folder);
    List<ObjectName> tokens = new ArrayList<>();
    for (Path file : Files.isDirectory(folder) ? StreamFiles.list(folder) : List.<Path>of()) {
      ObjectName name =
          ObjectName.parse(
              ObjectName.Kind.TIMESTAMP.in(StreamFiles.name(stream)) + StreamFiles.name(file));
      if (name != null && (name.seq() < position.nextSeq() || name.seq() <= position.tailSeq())) {
        tokens.add(name);
      }
    }
    return tokens;
  }
}
