package dev.auditknot.trail.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpeningTest {
  @TempDir Path trail;
  private final List<String> warnings = new ArrayList<>();
  private int steps;

  @Test
  void readingALargeSegmentIsProgressAllTheWay() throws IOException {
    String first = write(200);

    assertThat(open(false)).isEqualTo(first);
    assertThat(steps).isGreaterThan(25);
  }

  @Test
  void overdueOpeningLeavesALargeStreamUntouchedAndFreeToBeContinued() throws IOException {
    Path first = trail.resolve(write(200));
    Map<String, String> before = Writers.contents(first);

    String second = open(true);

    assertThat(trail.resolve(second)).isNotEqualTo(first);
    assertThat(Writers.contents(first)).isEqualTo(before);
    assertThat(trail.resolve(second).resolve("keys.jsonl")).content().doesNotContain("previous");
    try (StreamWriter one = new TrailDirectory(settings()).open();
        StreamWriter other = new TrailDirectory(settings()).open()) {
      assertThat(List.of(one.id(), other.id()))
          .containsExactlyInAnyOrder(StreamFiles.name(first), second);
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void overdueOpeningStillContinuesASmallStream() throws IOException {
    String first = write(5);

    assertThat(open(true)).isEqualTo(first);
  }

  @Test
  void overdueOpeningDoesNotSearchAmongManyStreams() throws IOException {
    String first = write(5);
    for (int i = 0; i < 200; i++) {
      Files.createDirectory(trail.resolve("%032x".formatted(i)));
    }

    assertThat(open(true)).isNotEqualTo(first);
    assertThat(steps).isLessThan(10);
  }

  private String write(int records) throws IOException {
    try (StreamWriter writer = new TrailDirectory(settings()).open()) {
      Writers.append(writer, records, "x".repeat(10_000));
      return writer.id();
    }
  }

  private String open(boolean overdue) throws IOException {
    OpeningProgress progress =
        new OpeningProgress() {
          @Override
          public void stepped() {
            steps++;
          }

          @Override
          public boolean isOverdue() {
            return overdue;
          }
        };
    try (StreamWriter writer = new TrailDirectory(settings(), progress).open()) {
      return writer.id();
    }
  }

  private TrailSettings settings() {
    return Writers.settings(trail, 64 << 20, new LocalDisk(Runnable::run), warnings);
  }
}
