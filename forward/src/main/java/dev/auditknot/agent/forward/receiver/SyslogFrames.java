package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.process.Host;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A batch as RFC 5424 messages, each after its length. They have no byte-order mark: the RFC allows
 * that as MSG-ANY, and a receiver that keeps the mark would hand on a text that is no JSON.
 *
 * @param largestBytes the length of the largest message; 0 if there is none
 */
record SyslogFrames(JsonBuffer bytes, int largestBytes) {
  private static final int AUDIT_FACILITY = 13;
  private static final int WARNING = 4;
  private static final int INFORMATIONAL = 6;
  private static final Pattern NOT_PRINTABLE = Pattern.compile("[^!-~]");

  /** Rejects a record that is too large, as a receiver would cut it or drop all that follows it. */
  static SyslogFrames of(List<SinkRecord> batch, long maxBytes) throws IOException {
    String service =
        Json.scalars(Outgoing.stored(batch.get(0)).bytes()).getOrDefault("service", "");
    String origin = " " + field(Host.name(), 255) + " " + field(service, 48) + " - audit - ";
    JsonBuffer frames = Outgoing.bufferFor(batch, origin.length() + 40);
    int largest = 0;
    for (SinkRecord record : batch) {
      Map<String, String> fields = Json.scalars(Outgoing.stored(record).bytes());
      int priority = AUDIT_FACILITY * 8 + (Outgoing.isWarning(fields) ? WARNING : INFORMATIONAL);
      String header = "<" + priority + ">1 " + fields.get("ts") + origin;
      int length = header.length() + record.bytes().length;
      if (length > maxBytes) {
        record.reject(
            "its message has "
                + length
                + " bytes, and max-frame is "
                + maxBytes
                + "; raise the receiver's limit, and then max-frame");
      } else {
        frames.number(length).ascii(' ').ascii(header).raw(record.bytes());
        largest = Math.max(largest, length);
      }
    }
    return new SyslogFrames(frames, largest);
  }

  private static String field(String text, int maxChars) {
    String printable = NOT_PRINTABLE.matcher(text).replaceAll("_");
    return printable.isEmpty()
        ? "-"
        : printable.substring(0, Math.min(maxChars, printable.length()));
  }
}
