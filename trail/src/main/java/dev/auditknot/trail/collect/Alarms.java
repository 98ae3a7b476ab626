package dev.auditknot.trail.collect;

import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.Timestamps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/** One collector's alarms and garbage, in files of its own. Any thread may use it. */
final class Alarms {
  private final Consumer<Alarm> listener;
  private final LineFile log;
  private final LineFile garbage;
  private final List<Alarm> untold = new ArrayList<>();

  Alarms(TargetTrail target, String collector, Consumer<Alarm> listener) {
    this.listener = listener;
    log = target.spool(TargetTrail.Folder.ALARMS, collector);
    garbage = target.spool(TargetTrail.Folder.ASIDE, "garbage-" + collector);
  }

  synchronized void raise(Alarm.Kind kind, String stream, long seq, String text)
      throws IOException {
    JsonBuffer json = now().ascii(",\"alarm\":").string(kind.label());
    if (!stream.isEmpty()) {
      json.ascii(",\"stream\":").string(stream);
    }
    if (seq > 0) {
      json.ascii(",\"seq\":").number(seq);
    }
    log.add(json.ascii(",\"text\":").string(text).ascii('}').toByteArray());
    untold.add(new Alarm(kind, stream, seq, text));
  }

  /** Returns the file that keeps it. */
  synchronized Path keepGarbage(Message message, String reason) throws IOException {
    JsonBuffer json = now().ascii(",\"origin\":").string(message.origin());
    json.ascii(",\"reason\":").string(reason);
    json.ascii(",\"base64\":").string(Base64.getEncoder().encodeToString(message.bytes()));
    garbage.add(json.ascii('}').toByteArray());
    return garbage.file();
  }

  /** Makes the alarms so far durable, and tells of them. */
  synchronized void sync() throws IOException {
    garbage.sync();
    log.sync();
    untold.forEach(listener);
    untold.clear();
  }

  private static JsonBuffer now() {
    return new JsonBuffer(256)
        .ascii("{\"ts\":")
        .string(Timestamps.format(System.currentTimeMillis()));
  }
}
