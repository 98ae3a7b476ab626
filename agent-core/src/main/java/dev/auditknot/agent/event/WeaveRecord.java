package dev.auditknot.agent.event;

import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.format.SystemRecord;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The record that tells which methods of a class are audited, or what could not be. */
public final class WeaveRecord {
  private WeaveRecord() {}

  /**
   * @param failure null if all went well
   */
  public static SystemRecord of(String className, List<String> methods, @Nullable String failure) {
    Map<String, Object> detail = new LinkedHashMap<>();
    detail.put("class", className);
    detail.put("methods", methods);
    if (failure != null) {
      detail.put("reason", failure);
    }
    return new SystemRecord(
        SystemAction.WEAVE, System.currentTimeMillis(), failure == null, detail);
  }
}
