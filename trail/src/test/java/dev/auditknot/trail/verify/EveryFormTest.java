package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.TrailRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** With no anchor, in every form: a stream passes untouched, and after no one change to it. */
class EveryFormTest {
  private static final TestStream STREAM =
      new TestStream()
          .events(3)
          .rotate()
          .events(1)
          .unsigned("note.add", "\"text\":\"" + "a long note ".repeat(3000) + "\"")
          .checkpoint()
          .events(2)
          .stop();
  private static final List<String> LINES =
      STREAM.lines.stream().map(line -> new String(line.getBytes(UTF_8), ISO_8859_1)).toList();
  private static final int CHANGES = Integer.getInteger("changes", 60);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void anUntouchedStreamIsCompleteAndGivesItsRecords(Form form) throws IOException {
    Answer answer = Answer.to(form.write(folder, STREAM.id, LINES), Filter.ALL.withSystem());

    assertThat(answer.records()).map(TrailRecord::toString).isEqualTo(STREAM.lines);
    assertThat(answer.report().complete()).isTrue();
    assertThat(answer.report().hasNote(Note.Kind.SKIPPED_RECORDS)).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void oneChangeIsCaughtUnlessItCutsOffTheEnd(Form form) throws IOException {
    Random random = new Random(form.ordinal());
    for (int i = 0; i < CHANGES; i++) {
      List<String> lines = new ArrayList<>(LINES);
      String change = change(lines, random);
      if (lines.equals(LINES)) {
        continue;
      }
      TrailReport report;
      try {
        report =
            Verifier.verify(
                form.write(Files.createTempDirectory(folder, ""), STREAM.id, lines),
                VerifyOptions.DEFAULTS);
      } catch (IOException noVerdict) {
        assertThat(noVerdict).as(change).hasMessageContaining("version");
        continue;
      }
      if (report.intact()) {
        assertThat(TestStream.text(LINES))
            .as(change)
            .startsWith(TestStream.text(lines).stripTrailing());
        assertThat(report.streams())
            .as(change)
            .allMatch(stream -> stream.status() == StreamReport.Status.OPEN);
      }
    }
  }

  private static String change(List<String> lines, Random random) {
    // The ends are where a change most easily passes for something else.
    int index =
        List.of(0, lines.size() - 1, random.nextInt(lines.size()), random.nextInt(lines.size()))
            .get(random.nextInt(4));
    int other = random.nextInt(lines.size());
    StringBuilder line = new StringBuilder(lines.get(index));
    int at =
        List.of(
                random.nextInt(70),
                line.length() - 1 - random.nextInt(180),
                random.nextInt(line.length()))
            .get(random.nextInt(3));
    char letter = "\"{}:,\\ 019afx".charAt(random.nextInt(13));
    int kind = random.nextInt(7);
    switch (kind) {
      case 0 ->
          lines.set(index, line.replace(at, at + 1, letter == ' ' ? "y" : "" + letter).toString());
      case 1 -> lines.set(index, line.deleteCharAt(at).toString());
      case 2 ->
          lines.set(
              index, line.insert(Math.min(Math.max(2, at), line.length() - 1), letter).toString());
      case 3 -> lines.subList(index, Math.min(lines.size(), index + 1 + random.nextInt(3))).clear();
      case 4 -> Collections.swap(lines, index, other);
      case 5 -> lines.add(other, lines.get(index));
      default -> lines.add(other, lines.get(index).replace("success", "denied"));
    }
    return "change "
        + kind
        + " of line "
        + index
        + " at "
        + at
        + " with "
        + letter
        + " or line "
        + other;
  }
}
