package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.source.StoredLine;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.JsonBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record in one attempt to send it. */
public final class Outgoing implements SinkRecord {
  private final String stream;
  private final StoredLine line;
  private final byte[] bytes;
  private volatile @Nullable String rejection;

  public Outgoing(String stream, StoredLine line, byte[] bytes) {
    this.stream = stream;
    this.line = line;
    this.bytes = bytes;
  }

  /** For the built-in sinks, which also need fields that the chosen format may lack. */
  static StoredLine stored(SinkRecord record) {
    return ((Outgoing) record).line;
  }

  /** With room for the records, and for an envelope around each. */
  static JsonBuffer bufferFor(List<SinkRecord> batch, int envelopeBytes) {
    return new JsonBuffer(
        batch.stream().mapToInt(record -> record.bytes().length + envelopeBytes).sum());
  }

  /** For a receiver that knows severities, by the fields of a stored record. */
  static boolean isWarning(Map<String, String> fields) {
    return "failure".equals(fields.get("outcome")) || "denied".equals(fields.get("outcome"));
  }

  @Override
  public String stream() {
    return stream;
  }

  @Override
  public long seq() {
    return line.seq();
  }

  @Override
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public void reject(String reason) {
    rejection = String.valueOf(reason);
  }

  public @Nullable String rejection() {
    return rejection;
  }

  /**
   * A record's id, from its top-level fields. Erased lines all have the nil id, so stream and seq
   * stand in.
   */
  static @Nullable String idOf(Map<String, String> fields) {
    String id = fields.get("event_id");
    return Format.NIL_ID.equals(id) ? fields.get("stream") + "-" + fields.get("seq") : id;
  }
}
