package dev.auditknot.trail.query;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.TokenName;
import dev.auditknot.trail.proof.ExportWriter;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.source.Source;
import dev.auditknot.trail.time.Token;
import dev.auditknot.trail.time.TokenFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an export takes of one stream. It is given every line that is read, in order, by one thread
 * at a time, and fetches the key changes of the segments that are not read.
 */
abstract class StreamPart implements Closeable {
  final String stream;
  final ScratchFile scratch;

  /** The first record and the key changes, and what else a subclass adds in their order. */
  final ParkedBytes signed;

  /** By file name. */
  final Map<String, ParkedBytes> tokens = new TreeMap<>();

  long records;
  long firstMillis = Long.MAX_VALUE;

  private final RecordScanner scanner = new RecordScanner();
  private Source source = Source.DISK;
  private @Nullable Path directory;
  private Map<Long, List<TokenName>> tokenNames = Map.of();
  private long lastSeq;

  StreamPart(String stream, ScratchFile scratch) {
    this.stream = stream;
    this.scratch = scratch;
    signed = new ParkedBytes(scratch);
  }

  /** Takes a line that the scanner has scanned. A signed one comes with its head. */
  abstract void add(Match match, RecordScanner scanned, @Nullable RecordHead head)
      throws IOException;

  /** No more lines of this segment will come. It may be said twice. */
  abstract void endSegment() throws IOException;

  void locate(Source in, Path at) throws IOException {
    if (directory == null) {
      source = in;
      directory = at;
      tokenNames =
          TokenFiles.ofStream(in, at).list().stream()
              .collect(Collectors.groupingBy(TokenName::seq));
    }
  }

  void accept(Match match) throws IOException {
    if (match.seq() != lastSeq + 1) {
      endSegment();
      fetchKeysBefore(match.seq());
    }
    lastSeq = match.seq();
    scanner.scan(match.line(), 0, match.line().length);
    RecordHead head = scanner.isOrdinary() ? null : scanner.toHead();
    head = head != null && head.signed() ? head : null;
    add(match, scanner, head);
    if (head != null && head.closesSegment()) {
      endSegment();
    }
  }

  /** The stream was read to this seq, or passed over. Its files can still be opened. */
  void end(long throughSeq) throws IOException {
    endSegment();
    signed.flush();
    tokenNames = Map.of();
  }

  static boolean changesKey(RecordHead record) throws IOException {
    return record.seq() == 1 || record.nextKey() != null;
  }

  void count(Match match) {
    records++;
    firstMillis = Math.min(firstMillis, match.timestampMillis());
  }

  /** Takes the record's tokens, and tells whether it has any. */
  boolean keepTokens(RecordHead record) throws IOException {
    List<TokenName> names = tokenNames.getOrDefault(record.seq(), List.of());
    for (TokenName name : names) {
      Token token = TokenFiles.ofStream(source, requireNonNull(directory)).read(name);
      tokens.put(name.fileName().toLowerCase(Locale.ROOT), ParkedBytes.of(token.bytes(), scratch));
    }
    return !names.isEmpty();
  }

  void writeTokens(ExportWriter out, String into) throws IOException {
    for (Map.Entry<String, ParkedBytes> token : tokens.entrySet()) {
      try (OutputStream file = out.open(into + "/" + token.getKey())) {
        token.getValue().copyTo(file);
      }
    }
  }

  void writeSigned(OutputStream out, long throughSeq) throws IOException {
    signed.forEachRecord(
        record -> {
          if (record.seq() <= throughSeq) {
            out.write(record.line());
            out.write('\n');
          }
        });
  }

  /** Copies the key changes of unread segments. Verifying checked them to pass over those. */
  void fetchKeysBefore(long seq) throws IOException {
    Path file = directory == null ? null : directory.resolve(Format.KEYS_FILE);
    if (file == null || !source.isFile(file)) {
      return;
    }
    try (InputStream in = source.open(file)) {
      RecordScanner copies = new RecordScanner();
      LineReader lines = new LineReader(in);
      for (RecordHead copy; lastSeq + 1 < seq && (copy = lines.nextRecord(copies)) != null; ) {
        if (copy.stream().equals(stream)
            && copy.signed()
            && copy.seq() > lastSeq
            && copy.seq() < seq
            && changesKey(copy)) {
          lastSeq = copy.seq();
          signed.addLine(copy.line());
        }
      }
    }
  }

  @Override
  public void close() throws IOException {}
}
