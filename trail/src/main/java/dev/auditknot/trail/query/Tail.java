package dev.auditknot.trail.query;

import dev.auditknot.trail.verify.Reading;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A trail that is being followed. One thread at a time may use it; close it when done. */
public final class Tail implements Closeable {
  private final TailTap tap;
  private final Reading reading;
  private boolean begun;

  Tail(Path path, VerifyOptions options, Filter filter, long count) {
    tap = new TailTap(filter, count);
    reading = new Reading(path, options, tap);
  }

  /**
   * Gives the newest records on the first call, and on each later one those written since, across
   * rotation and in new streams. It does not wait. Streams that have long been idle take turns, 200
   * for each second since the call before.
   *
   * @return a verdict on every stream at first, and later on each that is new, had to be verified
   *     anew, or has records that stay unsigned. A broken stream is reported once, and is followed
   *     no further.
   */
  public List<StreamReport> poll(Consumer<TrailRecord> sink) throws IOException {
    List<StreamReport> verdicts = begun ? reading.poll() : reading.readToFollow().streams();
    begun = true;
    tap.drain(verdicts, sink);
    return verdicts;
  }

  @Override
  public void close() throws IOException {
    try (tap) {
      reading.close();
    }
  }
}
