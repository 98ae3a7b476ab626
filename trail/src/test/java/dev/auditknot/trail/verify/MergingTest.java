package dev.auditknot.trail.verify;

import static dev.auditknot.trail.verify.TestStream.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.trail.query.Cursor;
import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Page;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.query.TrailRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergingTest {
  @TempDir Path trail;

  private final TestStream first = new TestStream();
  private final TestStream second = new TestStream(8, "");
  private final List<String> actions = new ArrayList<>();

  @Test
  void streamsAreMergedByTimeEachInItsOwnOrder() throws IOException {
    first
        .unsigned("a", "")
        .later(3 * MINUTE)
        .unsigned("c", "")
        .rotate()
        .later(-2 * MINUTE)
        .unsigned("d", "");
    second.later(2 * MINUTE).unsigned("b", "").later(2 * MINUTE).unsigned("e", "");
    write();
    Path captured =
        Files.writeString(trail.resolve("out.log"), second.text() + "noise\n" + first.text());

    for (Path path : List.of(trail, captured)) {
      assertThat(Answer.to(path, Filter.ALL).records())
          .extracting(TrailRecord::action)
          .containsExactly("a", "b", "c", "d", "e");
    }
  }

  @Test
  void pagesHoldEachRecordOnceThoughOlderOnesAreWrittenBetweenThem() throws IOException {
    first.later(5 * MINUTE).unsigned("a", "").rotate().unsigned("b", "").rotate().unsigned("c", "");
    write();
    Page one = page(Cursor.START);
    second.unsigned("late", "");
    write();
    Page two = page(Cursor.parse(one.next().toString()));
    Page three = page(two.next());

    assertThat(actions).containsExactly("a", "b", "late", "c");
    assertThat(List.of(one.more(), two.more(), three.more())).containsExactly(true, false, false);
    assertThat(three.next()).isEqualTo(two.next());
  }

  @Test
  void aPageThatEndsEarlyStillChecksTheSignatureOverItsRecords() throws IOException {
    first.events(4).rotate().events(1).rotate().edit(2, ":101,", ":999,").rechain().writeTo(trail);

    assertThat(page(Cursor.START).report().intact()).isFalse();
  }

  @Test
  void aBreakRepeatsNoRecordAndLeavesOtherStreamsWhole() throws IOException {
    first.events(5).edit(4, ":103,", ":999,");
    second.later(MINUTE).events(1);
    write();

    Answer answer = Answer.to(trail, Filter.ALL);

    assertThat(answer.report().intact()).isFalse();
    assertThat(answer.records()).extracting(TrailRecord::seq).containsExactly(2L, 3L, 4L, 2L);
  }

  @Test
  void aForgeryThatIsUndoneDuringTheQueryDoesNotPass() throws IOException {
    Path file = TestStream.plain(first.events(3).stop().writeTo(trail), 1);
    String genuine = first.text();
    Path restored = Files.writeString(trail.resolve("restored"), genuine);
    Files.writeString(file, genuine.replace(":101,", ":999,"));
    Consumer<TrailRecord> undo = record -> restored.toFile().renameTo(file.toFile());

    assertThatThrownBy(() -> Trail.at(trail).query(Filter.ALL, undo))
        .hasMessageContaining("records changed after they were read");
  }

  @Test
  void theNewestMatchesAreSoughtAsFarBackAsNeeded() throws IOException {
    first.unsigned("rare.a", "").later(MINUTE).unsigned("rare.b", "");
    for (int i = 0; i < 4; i++) {
      first.rotate().events(30);
    }
    second.later(2 * MINUTE).unsigned("rare.c", "");
    write();

    TrailReport report =
        Trail.at(trail)
            .newest(Filter.ALL.action("rare.*"), 2, record -> actions.add(record.action()));

    assertThat(actions).containsExactly("rare.b", "rare.c");
    assertThat(report.intact()).isTrue();
  }

  private void write() throws IOException {
    first.writeTo(trail);
    second.writeTo(trail);
  }

  private Page page(Cursor after) throws IOException {
    return Trail.at(trail).page(Filter.ALL, after, 2, record -> actions.add(record.action()));
  }
}
