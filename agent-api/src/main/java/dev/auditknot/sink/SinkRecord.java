package dev.auditknot.sink;

/** One record of a batch. The agent implements this, and may add methods. */
public interface SinkRecord {
  /** The stream's id. With {@link #seq} it names the record, so a receiver can drop repeats. */
  String stream();

  /** Its place in the stream, from 1. */
  long seq();

  /**
   * One JSON object in UTF-8 with no line end, in the forwarder's {@code format}; by default the
   * line as stored. The array must not be changed.
   */
  byte[] bytes();

  /**
   * Says that the receiver will never take this record. It is set aside and reported once {@link
   * Sink#send} returns. Any thread may call this until then.
   */
  void reject(String reason);
}
