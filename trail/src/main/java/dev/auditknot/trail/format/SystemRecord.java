package dev.auditknot.trail.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One of the agent's own records.
 *
 * @param detail values that {@link JsonBuffer#value} accepts; left out when empty
 */
public record SystemRecord(
    SystemAction action, long timestampMillis, boolean success, Map<String, ?> detail)
    implements RecordBody {

  /** A record with the outcome {@code success}. */
  public SystemRecord(SystemAction action, long timestampMillis, Map<String, ?> detail) {
    this(action, timestampMillis, true, detail);
  }

  @Override
  public void writeFields(JsonBuffer out) {
    int start = out.length();
    out.ascii("\"action\":").string(action.action());
    out.ascii(",\"outcome\":").string(success ? "success" : "failure");
    out.ascii(",\"actor\":{\"type\":\"system\"}");
    if (detail.isEmpty()) {
      return;
    }
    int detailStart = out.ascii(",\"detail\":").length();
    out.value(detail);
    for (int keep = 1024; out.length() - start > Format.MAX_BODY_BYTES && keep > 0; keep /= 2) {
      out.truncate(detailStart);
      writeCut(out, keep);
    }
  }

  /** Only a list or a text can outgrow a line: each keeps its first elements or characters. */
  private void writeCut(JsonBuffer out, int keep) {
    Map<String, Object> kept = new LinkedHashMap<>(detail);
    List<String> cut = new ArrayList<>();
    for (Map.Entry<String, Object> entry : kept.entrySet()) {
      if (entry.getValue() instanceof List<?> list && list.size() > keep) {
        entry.setValue(list.subList(0, keep));
        cut.add("detail." + entry.getKey());
      } else if (entry.getValue() instanceof String text && text.length() > keep * 8 + 256) {
        entry.setValue(text.substring(0, keep * 8 + 256));
        cut.add("detail." + entry.getKey());
      }
    }
    out.value(kept).ascii(",\"truncated\":").value(cut);
  }
}
