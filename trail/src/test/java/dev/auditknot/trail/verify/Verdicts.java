package dev.auditknot.trail.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Verifies a path that holds one stream. */
final class Verdicts {
  private Verdicts() {}

  static StreamReport of(Path path, VerifyOptions options) throws IOException {
    List<StreamReport> streams = Verifier.verify(path, options).streams();
    assertThat(streams).hasSize(1);
    return streams.get(0);
  }

  static StreamReport sound(Path path, Anchor... anchors) throws IOException {
    StreamReport report = of(path, anchored(anchors));
    assertThat(report.broken()).isNull();
    return report;
  }

  static Break broken(Path path, Break.Kind kind, Anchor... anchors) throws IOException {
    StreamReport report = of(path, anchored(anchors));
    assertThat(report.status()).isEqualTo(StreamReport.Status.BROKEN);
    assertThat(report.broken().kind()).as("%s", report.broken()).isEqualTo(kind);
    return report.broken();
  }

  static VerifyOptions anchored(Anchor... anchors) {
    return VerifyOptions.DEFAULTS.withAnchors(List.of(anchors));
  }

  /** The text of the one note of this kind. */
  static String note(List<Note> notes, Note.Kind kind) {
    assertThat(notes).extracting(Note::kind).containsOnlyOnce(kind);
    return notes.stream().filter(note -> note.kind() == kind).findFirst().orElseThrow().text();
  }
}
