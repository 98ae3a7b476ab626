package dev.auditknot.agent.weave;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.event.EventQueue;
import dev.auditknot.agent.event.WeaveRecord;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.trail.format.Format;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes into the trail which methods are audited, and which could not be. */
record WeaveRecords(EventQueue queue, Warnings warnings) {
  /** So few that a record fits a line even if each character takes six bytes. */
  private static final int MAX_CHARS = Format.MAX_BODY_BYTES / 7;

  /** A proxy's methods are listed under their interfaces, unless they only guard audited code. */
  void woven(List<ClassWeaver.Target> targets) {
    Map<String, List<MethodPlan>> byClass = new LinkedHashMap<>();
    for (ClassWeaver.Target target : targets) {
      if (!target.plan().role().guardsCode()) {
        byClass.putIfAbsent(target.plan().className(), new ArrayList<>());
        requireNonNull(byClass.get(target.plan().className())).add(target.plan());
      }
    }
    for (Map.Entry<String, List<MethodPlan>> type : byClass.entrySet()) {
      note(type.getKey(), type.getValue(), null);
    }
  }

  void failed(String className, List<MethodPlan> plans, Throwable cause) {
    String reason = cause.toString();
    warnings.once(className + " cannot be woven, so it runs without being audited: " + reason);
    note(className, plans, reason);
  }

  /** A long list of methods takes several records. */
  private void note(String className, List<MethodPlan> plans, @Nullable String failure) {
    List<String> methods = new ArrayList<>();
    int chars = 0;
    for (MethodPlan plan : plans) {
      String method = MethodInfo.display(plan.role().name(), plan.descriptor());
      if (chars > 0 && chars + method.length() > MAX_CHARS) {
        queue.note(WeaveRecord.of(className, methods, failure));
        methods = new ArrayList<>();
        chars = 0;
      }
      methods.add(method);
      chars += method.length();
    }
    queue.note(WeaveRecord.of(className, methods, failure));
  }
}
