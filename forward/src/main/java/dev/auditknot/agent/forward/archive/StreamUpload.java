package dev.auditknot.agent.forward.archive;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.auditknot.agent.forward.archive.ObjectName.Kind;
import dev.auditknot.agent.forward.source.ArchiveCursor;
import dev.auditknot.agent.forward.store.Bucket;
import dev.auditknot.agent.forward.store.BucketException;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Uploads what is pending of one stream, under its cursor's lock. A segment goes up first, then its
 * checksum, then its part of keys.jsonl, which is the commit point in the bucket. Each name is
 * looked up before it is written, since not every store honours {@code If-None-Match}.
 */
record StreamUpload(
    Archive archive, Bucket bucket, Path stream, ArchiveCursor cursor, Runnable onStored) {
  private static final int MAX_CHECKSUM_BYTES = 4096;

  /** Uploads the segments that are ready, and then the tail. */
  void records(PendingUpload pending) throws IOException {
    IOException first = null;
    try (KeyParts parts = new KeyParts(stream, cursor.position().nextSeq())) {
      for (int i = 0; i < pending.ready(); i++) {
        SegmentName segment = pending.finished().get(i);
        partsBefore(segment.firstSeq(), parts);
        KeyParts.Part part = parts.takeUpTo(segment.firstSeq());
        try {
          segment(segment, part);
        } catch (BucketException e) {
          throw e;
        } catch (IOException e) {
          // One bad segment must not keep the later ones on this disk alone. The cursor stays at
          // it.
          first = first == null ? e : first;
        }
        if (first == null) {
          // A collector's copy may have a hole after a segment, or have split one.
          long nextFile =
              i + 1 < pending.finished().size()
                  ? pending.finished().get(i + 1).firstSeq()
                  : pending.activeSeq();
          long nextSeq = part == null ? nextFile : Math.min(nextFile, part.closing().seq() + 1);
          ArchiveCursor.Position moved = cursor.position().withNextSeq(nextSeq);
          // A first part displaces the stored tail in a restore, so the rest must go up anew.
          cursor.save(part == null ? moved.withTailSeq(0) : moved);
          onStored.run();
        }
      }
      if (pending.stop() != null && pending.ready() == pending.finished().size()) {
        partsBefore(pending.activeSeq(), parts);
        tail(pending.activeSeq(), pending.stop());
      }
    }
    if (first != null) {
      throw first;
    }
  }

  void tokens(PendingUpload pending) throws IOException {
    Set<String> stored = new HashSet<>();
    objects(key(Kind.TIMESTAMP, "")).forEach(version -> stored.add(version.key()));
    for (ObjectName token : pending.tokens()) {
      String key = key(Kind.TIMESTAMP, token.file());
      if (!stored.contains(key)) {
        try (OpenFile file =
            new OpenFile(stream.resolve(Kind.TIMESTAMP.folder).resolve(token.file()))) {
          bucket.create(key, file.content());
        }
      }
    }
    cursor.save(cursor.position().withTokens(pending.tokensDigest()));
  }

  /** The key changes of pruned segments, without which no later signature can be checked. */
  private void partsBefore(long firstSeq, KeyParts parts) throws IOException {
    for (KeyParts.Part part = parts.takeUpTo(firstSeq - 1);
        part != null;
        part = parts.takeUpTo(firstSeq - 1)) {
      createUnlessThere(key(Kind.KEYS, part.fileName()), OpenFile.contentOf(part.lines()));
    }
  }

  private void segment(SegmentName segment, KeyParts.@Nullable Part part) throws IOException {
    boolean committed = part != null && isCommitted(part);
    List<Bucket.Version> there = objects(key(Kind.SEGMENT, ObjectName.digits(segment.firstSeq())));
    Bucket.Version stored = oldestSegment(there);
    if (stored != null && committed) {
      // Its bytes here may differ by now, after an erasure or under encryption.
      return;
    }
    String name = stored == null ? segment.fileName() : fileOf(stored);
    String sha256 = stored == null ? send(segment) : recognise(stored, segment);
    String checksumKey = key(Kind.CHECKSUM, name + Format.CHECKSUM_SUFFIX);
    if (there.stream().noneMatch(version -> version.key().equals(checksumKey))) {
      bucket.create(
          checksumKey, OpenFile.contentOf((sha256 + "  " + name + "\n").getBytes(US_ASCII)));
    }
    if (part != null && !committed) {
      bucket.create(key(Kind.KEYS, part.fileName()), OpenFile.contentOf(part.lines()));
    }
  }

  private boolean isCommitted(KeyParts.Part part) throws IOException {
    List<Bucket.Version> there = objects(key(Kind.KEYS, ObjectName.digits(part.firstSeq())));
    boolean ours = there.stream().anyMatch(version -> fileOf(version).equals(part.fileName()));
    if (!ours && !there.isEmpty()) {
      throw new IOException(
          "the archive has another history of the stream from seq "
              + part.firstSeq()
              + ", as after a volume was cloned; archive this copy under another prefix");
    }
    return ours;
  }

  /** Returns the SHA-256 of what was stored. */
  private String send(SegmentName segment) throws IOException {
    try (OpenFile file = new OpenFile(stream.resolve(segment.fileName()))) {
      Bucket.Content content = checked(file, segment);
      cursor.save(
          cursor
              .position()
              .withBegun(segment.fileName() + "/" + content.size() + "/" + content.sha256()));
      String key = key(Kind.SEGMENT, segment.fileName());
      if (!bucket.create(key, content)) {
        // Someone was quicker: another process, or a first attempt whose answer was lost.
        Bucket.Version stored = oldestSegment(objects(key));
        if (stored == null || !stored.key().equals(key) || stored.size() != content.size()) {
          throw taken(key);
        }
      }
      return content.sha256();
    }
  }

  /** The SHA-256 of an object that an interrupted upload has left, if it is ours. */
  private String recognise(Bucket.Version stored, SegmentName segment) throws IOException {
    String begun = fileOf(stored) + "/" + stored.size() + "/";
    if (cursor.position().begun().startsWith(begun)) {
      return cursor.position().begun().substring(begun.length());
    }
    try (OpenFile file = new OpenFile(stream.resolve(segment.fileName()))) {
      Bucket.Content content = checked(file, segment);
      if (fileOf(stored).equals(segment.fileName()) && stored.etag().equals(content.md5())) {
        return content.sha256();
      }
    }
    throw taken(stored.key());
  }

  private Bucket.Content checked(OpenFile file, SegmentName segment) throws IOException {
    Bucket.Content content = file.content();
    try (InputStream in = Files.newInputStream(stream.resolve(segment.checksumFileName()))) {
      if (!new String(in.readNBytes(MAX_CHECKSUM_BYTES), US_ASCII).contains(content.sha256())) {
        throw new IOException(
            segment.fileName() + " does not match its checksum, so it is not uploaded; run verify");
      }
    }
    return content;
  }

  private void tail(long firstSeq, RecordHead stop) throws IOException {
    try (OpenFile file = new OpenFile(stream.resolve(SegmentName.plain(firstSeq).fileName()))) {
      // Otherwise a restart has continued the stream meanwhile.
      if (file.endsInLine(stop.line())) {
        String name = ObjectName.digits(firstSeq) + "-" + ObjectName.digits(stop.seq()) + ".jsonl";
        createUnlessThere(key(Kind.TAIL, name), file.content());
        cursor.save(cursor.position().withTailSeq(stop.seq()));
      }
    }
  }

  private void createUnlessThere(String key, Bucket.Content content) throws IOException {
    if (objects(key).stream().noneMatch(version -> version.key().equals(key))) {
      bucket.create(key, content);
    }
  }

  /** An object counts as stored also behind a delete marker, where restore finds it. */
  private List<Bucket.Version> objects(String prefix) throws IOException {
    boolean locks = archive.settings().lockMode() != null;
    // An object with no version cannot be under a lock.
    return bucket.versions(prefix).stream()
        .filter(version -> !version.deleteMarker() && !(locks && version.id().isEmpty()))
        .toList();
  }

  private Bucket.@Nullable Version oldestSegment(List<Bucket.Version> versions) {
    return versions.stream()
        .filter(version -> SegmentName.parse(fileOf(version)) != null)
        .reduce((newer, older) -> older)
        .orElse(null);
  }

  private String key(Kind kind, String file) {
    return archive.prefix() + kind.in(StreamFiles.name(stream)) + file;
  }

  private static String fileOf(Bucket.Version version) {
    return version.key().substring(version.key().lastIndexOf('/') + 1);
  }

  private static IOException taken(String key) {
    return new IOException(
        key
            + " is in the bucket, and is not known to be this segment; find out who wrote it, and delete that version or archive under another prefix");
  }
}
