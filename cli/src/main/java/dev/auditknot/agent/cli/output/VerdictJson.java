package dev.auditknot.agent.cli.output;

import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.verify.Break;
import dev.auditknot.trail.verify.Note;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.Timestamp;
import dev.auditknot.trail.verify.TrailReport;
import dev.auditknot.trail.write.Details;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A verdict for programs. The field names are listed in docs/commands.md, and never change. */
public final class VerdictJson {
  private VerdictJson() {}

  public static String of(TrailReport report, boolean ok) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("ok", ok);
    json.put("intact", report.intact());
    json.put("streams", report.streams().stream().map(VerdictJson::stream).toList());
    json.put("notes", notes(report.notes()));
    return new JsonBuffer(1024).value(json).toString();
  }

  private static Map<String, Object> stream(StreamReport stream) {
    Map<String, Object> json = new LinkedHashMap<>();
    putIfAny(json, "stream", stream.stream());
    putIfAny(json, "service", stream.service());
    json.put("status", tag(stream.status()));
    json.put("records", stream.records());
    putIfAny(json, "unread_records", stream.unreadRecords());
    putIfAny(json, "first_seq", stream.firstSeq());
    putIfAny(json, "last_seq", stream.lastSeq());
    putIfAny(json, "signed_through_seq", stream.signedThroughSeq());
    putIfAny(json, "anchored_through_seq", stream.anchoredThroughSeq());
    if (!stream.timestamps().isEmpty()) {
      json.put("timestamps", stream.timestamps().stream().map(VerdictJson::timestamp).toList());
    }
    if (!stream.unproven().isEmpty()) {
      json.put(
          "unproven",
          stream.unproven().stream().map(seqs -> range(seqs.firstSeq(), seqs.lastSeq())).toList());
    }
    json.put("dropped_events", stream.droppedEvents());
    json.put("erased_records", stream.erasedRecords());
    if (stream.broken() != null) {
      json.put("break", broken(stream.broken()));
    }
    json.put("notes", notes(stream.notes()));
    return json;
  }

  private static Map<String, Object> timestamp(Timestamp timestamp) {
    Map<String, Object> json = range(timestamp.firstSeq(), timestamp.lastSeq());
    json.put("existed_by", Timestamps.format(timestamp.time().toEpochMilli()));
    json.put("authority", timestamp.authority());
    return json;
  }

  private static Map<String, Object> range(long firstSeq, long lastSeq) {
    return Details.of("first_seq", firstSeq, "last_seq", lastSeq);
  }

  private static Map<String, Object> broken(Break broken) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", tag(broken.kind()));
    json.put("file", broken.file().toString());
    putIfAny(json, "line", broken.line());
    putIfAny(json, "seq", broken.seq());
    json.put("reason", broken.reason());
    return json;
  }

  private static List<?> notes(List<Note> notes) {
    return notes.stream()
        .map(note -> Details.of("kind", tag(note.kind()), "text", note.text()))
        .toList();
  }

  private static void putIfAny(Map<String, Object> json, String name, Object value) {
    if (!value.equals(0L) && !value.equals("")) {
      json.put(name, value);
    }
  }

  private static String tag(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
