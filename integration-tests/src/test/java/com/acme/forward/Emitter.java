package com.acme.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.Audit;
import dev.auditknot.AuditEvent;
import dev.auditknot.AuditStats;
import dev.auditknot.Outcome;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import javax.management.ObjectName;

/** Does what each line of its input says, and answers "NUMBER: RESULT;". */
public final class Emitter {
  private Emitter() {}

  public static void main(String[] arguments) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    int number = 0;
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = line.split(" ", 2);
      System.out.println(++number + ": " + run(words[0], words[words.length - 1]) + ";");
    }
  }

  private static Object run(String command, String argument) throws Exception {
    switch (command) {
      case "emit" -> {
        for (int i = 0; i < Integer.parseInt(argument); i++) {
          emit(i);
        }
        return Audit.flush();
      }
      case "large" -> {
        AuditEvent event = Audit.event("order.import");
        for (int i = 0; i < Integer.parseInt(argument); i++) {
          event.detail("part" + i, "x".repeat(1000));
        }
        event.record();
      }
      case "queue" -> Audit.event(argument).record();
      case "flush" -> Audit.flush();
      case "fail" -> throw new IllegalStateException("main fails");
      case "mbean" -> {
        return ManagementFactory.getPlatformMBeanServer()
            .getAttribute(new ObjectName("dev.auditknot:type=Audit"), argument);
      }
      default -> {}
    }
    AuditStats stats = Audit.stats();
    return switch (command) {
      case "lag" -> stats.forwardLag();
      case "errors" -> stats.forwardErrors();
      case "rejected" -> stats.forwardRejected();
      case "lost" -> stats.forwardLost();
      default -> stats.written();
    };
  }

  /** One detail changes its type, and one has a name that lies inside another's. */
  private static void emit(int i) {
    AuditEvent event = Audit.event("order.place").detail("note", "Grüße \"€\"\n" + i);
    switch (i % 3) {
      case 0 -> event.detail("value", i);
      case 1 -> event.detail("value", "text").outcome(Outcome.DENIED);
      default -> event.detail("value.inner", true);
    }
    event.record();
  }
}
