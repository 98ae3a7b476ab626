package dev.auditknot.trail.query;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.TokenName;
import dev.auditknot.trail.proof.ExportWriter;
import dev.auditknot.trail.proof.Layout;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.verify.SeqRange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One stream's segments within a range of seqs, and the signed records that bound the others. */
final class WholeSegments extends StreamPart {
  private final SeqRange range;
  private final Map<Long, ParkedBytes> segments = new TreeMap<>();
  private @Nullable ParkedBytes current;

  WholeSegments(String stream, SeqRange range, ScratchFile scratch) {
    super(stream, scratch);
    this.range = range;
  }

  @Override
  void add(Match match, RecordScanner scanned, @Nullable RecordHead head) throws IOException {
    // In 0.1.0 only the retention record itself shows why a segment of the period is gone.
    if (head != null && (changesKey(head) || head.systemAction() == SystemAction.RETENTION)) {
      signed.addLine(head.line());
    }
    if (!range.holds(match.seq())) {
      return;
    }
    if (current == null) {
      current = new ParkedBytes(scratch);
      segments.put(match.seq(), current);
    }
    current.addLine(match.line());
    count(match);
    if (head != null) {
      keepTokens(head);
    }
  }

  @Override
  void endSegment() throws IOException {
    if (current != null) {
      current.flush();
      current = null;
    }
  }

  @Override
  void end(long throughSeq) throws IOException {
    fetchKeysBefore(throughSeq + 1);
    super.end(throughSeq);
  }

  void writeTo(ExportWriter out) throws IOException {
    String directory = Layout.TRAIL + "/" + stream + "/";
    for (Map.Entry<Long, ParkedBytes> segment : segments.entrySet()) {
      try (OutputStream file =
          out.open(directory + SegmentName.plain(segment.getKey()).fileName())) {
        segment.getValue().copyTo(file);
      }
    }
    try (OutputStream file = out.open(directory + Format.KEYS_FILE)) {
      signed.copyTo(file);
    }
    writeTokens(out, directory + TokenName.DIRECTORY);
  }
}
