package com.acme.capture;

import dev.auditknot.Audit;
import dev.auditknot.AuditEvent;
import dev.auditknot.AuditRecord;
import dev.auditknot.AuditRecorder;
import dev.auditknot.Audited;
import dev.auditknot.Redaction;
import java.util.List;

/** States its changes by hand. */
public final class Changing {
  private Changing() {}

  public static void main(String[] arguments) {
    try (AuditRecorder recorder = AuditRecorder.start()) {
      move();
      AuditRecord record = recorder.records().get(0);
      System.out.println(
          record.get("changes")
              + " "
              + record.get("changes.city.old")
              + " "
              + record.get("changes.password.redacted"));
    }
    Audit.event("event")
        .change("tags", null, List.of("a"))
        .change("phone", "1", "22", Redaction.LENGTH)
        .record();
    AuditEvent many = Audit.event("many");
    AuditEvent huge = Audit.event("huge");
    for (int i = 0; i < 200; i++) {
      many.change("f" + i, i, i + 1);
      huge.change("f" + i % 100, "x".repeat(1000), "y".repeat(1000));
    }
    many.record();
    huge.record();
  }

  @Audited(action = "move")
  static void move() {
    Audit.current()
        .change("city", "Oslo", "Bodø")
        .change("password", "hush", "hush2")
        .change("city", "Bodø", "Bergen");
  }
}
