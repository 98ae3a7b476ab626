package dev.auditknot.agent.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.cli.output.VerdictText;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.StreamReport;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A break, in words for the reader.
 *
 * @param facts the file, the line and the verifier's reason; none for a tenant, as they may quote
 *     anyone's record
 * @param link to the records before the break; empty if the reader may see none
 */
record Fault(String what, String where, Map<String, String> facts, String link) {
  static Fault of(StreamReport stream, ViewedTrail trail, @Nullable Findings findings) {
    Break broken = requireNonNull(stream.broken());
    Map<String, String> facts = new LinkedHashMap<>();
    Findings.Position last;
    if (trail.isConfined()) {
      last = findings == null ? null : findings.newestOwn(stream.stream());
    } else {
      last = lastRead(stream);
      facts.put("File", Text.of(VerdictText.where(broken)));
      facts.put("Finding", Text.of(broken.reason()));
    }
    if (last == null) {
      return new Fault(
          what(broken),
          "Records from that part of the trail may be missing, and none of them is proven.",
          facts,
          "");
    }
    Question before =
        Question.NONE
            .with(Field.WHERE, "stream=" + stream.stream())
            .with(Field.UNTIL, Instant.ofEpochMilli(last.millis() + 1).toString());
    String where =
        "The records of "
            + Text.of(last.service(), 100)
            + " could be followed up to "
            + Text.time(last.millis())
            + " UTC. Neither they nor later ones are proven, and searches may miss the later ones.";
    return new Fault(what(broken), where, facts, before.link());
  }

  private static Findings.@Nullable Position lastRead(StreamReport stream) {
    try {
      return Findings.Position.of(TrailRecord.parse(stream.newest().getBytes(UTF_8)));
    } catch (IOException e) {
      return null;
    }
  }

  private static String what(Break broken) {
    return switch (broken.kind()) {
      case HASH -> "A record was changed after it was written.";
      case RECORD -> "A record is damaged.";
      case SEQUENCE, SEGMENT_NAME -> "Records are missing, or out of order.";
      case BEGINNING -> "The oldest records were removed.";
      case END -> "The newest records were removed.";
      case SIGNATURE, KEYS, ROOT -> "A signature does not fit the records.";
      case UNSIGNED -> "Records lack the signature that they should have.";
      case CHECKSUM -> "A file is not as it was when it was finished.";
      case ANCHOR -> "The trail differs from what was seen of it earlier.";
      case IDENTITY -> "Records come from a source that nobody vouches for.";
      case TIMESTAMP -> "A timestamp does not fit the records, or its authority is not trusted.";
      case ERASURE ->
          "A record was erased, and no key that this viewer trusts (--erasure-key) allows that.";
      case PROOF -> "A record does not fit its proof.";
    };
  }
}
