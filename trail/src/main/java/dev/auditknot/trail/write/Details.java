package dev.auditknot.trail.write;

import java.util.LinkedHashMap;
import java.util.Map;

/** Builds the {@code detail} of the agent's own records. */
public final class Details {
  private Details() {}

  /** A map that keeps the order given, unlike {@link Map#of}. */
  public static Map<String, Object> of(Object... namesAndValues) {
    Map<String, Object> detail = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      detail.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return detail;
  }
}
