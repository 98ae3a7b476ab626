package dev.auditknot.agent.value;

import org.jspecify.annotations.Nullable;

/** What is left of a value that was too long. Its field is named in {@code truncated}. */
public record Cut(Object rest) {
  /** Marks the snapshot as cut, unless it is already. */
  public static Cut of(Object snapshot) {
    return snapshot instanceof Cut cut ? cut : new Cut(snapshot);
  }

  /** The snapshot without its mark. */
  public static @Nullable Object unwrap(@Nullable Object snapshot) {
    return snapshot instanceof Cut cut ? cut.rest : snapshot;
  }
}
