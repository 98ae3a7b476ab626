package dev.auditknot.trail.format;

/** The part of a record that does not depend on its place in a chain. */
public interface RecordBody {
  /** The record's {@code ts}, in milliseconds since the epoch. */
  long timestampMillis();

  /**
   * Appends the fields from {@code "action"} up to, but without, {@code "prev_hash"}: no comma at
   * either end, and at most {@link Format#MAX_BODY_BYTES} bytes. Runs on the writer's thread, and
   * again if a write fails, so it must give the same bytes each time.
   */
  void writeFields(JsonBuffer out);
}
