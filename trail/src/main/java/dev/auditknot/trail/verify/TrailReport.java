package dev.auditknot.trail.verify;

import java.util.List;

/** The verdict on all streams under a path, of which there is at least one. */
public record TrailReport(List<StreamReport> streams, List<Note> notes) {
  /** No stream is broken. */
  public boolean intact() {
    return streams.stream().allMatch(stream -> stream.broken() == null);
  }

  /** Every stream is {@link StreamReport#complete}: what {@code verify --strict} asks. */
  public boolean complete() {
    return streams.stream().allMatch(StreamReport::complete);
  }
}
