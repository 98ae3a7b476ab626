package dev.auditknot.agent.cli.output;

import dev.auditknot.agent.scan.ScanReport;
import dev.auditknot.trail.format.Controls;
import dev.auditknot.trail.format.JsonBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What {@code scan} prints. */
public final class ScanOutput {
  private ScanOutput() {}

  public static List<String> text(ScanReport report) {
    List<String> lines = new ArrayList<>();
    Set<String> classes = new HashSet<>();
    for (ScanReport.Method method : report.methods()) {
      if (classes.add(method.className())) {
        lines.add(method.className());
      }
      lines.add("  " + method.method() + (method.proxyOnly() ? ", through a proxy only" : ""));
      lines.add("      action " + method.action() + ", " + method.delivery());
      if (method.resource() != null) {
        lines.add("      resource.type " + method.resource());
      }
      method.fields().forEach((field, path) -> lines.add("      " + field + " = " + path));
    }
    lines.add(
        "Audited methods: %s. Classes with one: %s of %s."
            .formatted(report.methods().size(), classes.size(), report.classes()));
    return lines.stream().map(Controls::visible).toList();
  }

  public static String json(ScanReport report) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("ok", report.errors().isEmpty());
    json.put("classes", report.classes());
    json.put("methods", report.methods().stream().map(ScanOutput::json).toList());
    json.put("unmatched_rules", report.unmatchedRules());
    json.put("errors", report.errors());
    json.put("warnings", report.warnings());
    return new JsonBuffer(1024).value(json).toString();
  }

  private static Map<String, Object> json(ScanReport.Method method) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("class", method.className());
    json.put("method", method.method());
    json.put("action", method.action());
    if (method.resource() != null) {
      json.put("resource", method.resource());
    }
    json.put("delivery", method.delivery());
    json.put("fields", method.fields());
    if (method.proxyOnly()) {
      json.put("proxy_only", true);
    }
    return json;
  }
}
