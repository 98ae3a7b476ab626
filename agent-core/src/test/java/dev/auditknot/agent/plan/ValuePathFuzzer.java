package dev.auditknot.agent.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A path is refused in our own words, or else it reads back from its text and resolves. */
public final class ValuePathFuzzer {
  private ValuePathFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    ValuePath path;
    try {
      path = ValuePath.parse(new String(data, UTF_8));
    } catch (IllegalArgumentException e) {
      if (!e.getMessage().startsWith("the path '")) {
        throw e;
      }
      return;
    }
    if (!ValuePath.parse(path.toString()).equals(path)
        || path.argumentIndex(Arrays.asList("a", null)) > 1) {
      throw new AssertionError(path);
    }
  }
}
