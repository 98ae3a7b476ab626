package dev.auditknot.agent.forward.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import dev.auditknot.trail.format.SegmentName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stream that another process writes, as a sidecar meets it. */
class LaneTest {
  private final List<String> warnings = new ArrayList<>();
  @TempDir private Path stream;

  @Test
  void aHalfWrittenLineThatIsCutBackIsNeverSent() throws IOException {
    write(1, lines(1, 2) + line(3, "first").substring(0, 220));
    try (Lane lane = lane()) {
      assertThat(drain(lane)).isEqualTo(lines(1, 2));

      write(1, lines(1, 2) + line(3, "second"));

      assertThat(drain(lane)).isEqualTo(line(3, "second"));
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSegmentThatHasChangedBehindTheCursorIsSentAgain() throws IOException {
    write(1, lines(1, 3));
    drain();

    write(1, lines(1, 2) + line(3, "other") + lines(4, 4));

    assertThat(drain()).isEqualTo(lines(1, 2) + line(3, "other") + lines(4, 4));
    assertThat(warnings).singleElement().asString().contains("seq 3 has changed");
  }

  @Test
  void readingGoesOnInASegmentThatWasCompressedMeanwhile() throws IOException {
    write(1, lines(1, 3000));
    try (Lane lane = lane()) {
      lane.passed(lane.next(1500, null).size());
      compress(1, lines(1, 3000));
      write(3001, lines(3001, 3002));
      lane.passed(lane.next(1000, null).size());
    }

    assertThat(drain()).isEqualTo(lines(2501, 3002));
    assertThat(drain()).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void damageCostsOnlyTheRecordsThatItTouches() throws IOException {
    write(1, lines(1, 2) + "x".repeat(3 * Window.BYTES) + "\n" + lines(4, 5) + "{\"aud");
    Path packed = compress(6, lines(6, 9));
    Files.write(packed, Arrays.copyOf(Files.readAllBytes(packed), 20));
    write(10, "\ufeff" + lines(10, 11).replace("\n", "\r\n"));

    assertThat(drain()).isEqualTo(lines(1, 2) + lines(4, 5) + lines(10, 11));
    assertThat(warnings)
        .anyMatch(text -> text.contains("seq 4 follows seq 2"))
        .anyMatch(text -> text.contains("seq 6 to 9"));
    assertThat(drain()).isEmpty();
  }

  @Test
  void aDamagedCursorRepeatsAndLosesNothing() throws IOException {
    write(1, lines(1, 3));
    drain();
    Path cursor = CursorFiles.FORWARD.of(stream, "a");

    Files.writeString(cursor, "9" + Files.readString(cursor).substring(1));

    assertThat(drain()).isEqualTo(lines(1, 3));
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void aCollectorSplitsTheSegmentAndNothingIsSentTwice(boolean running, boolean pruned)
      throws IOException {
    write(1, lines(1, 5));
    try (Lane lane = lane()) {
      drain(lane);
      write(4, lines(4, 7));
      write(1, lines(1, 3));
      if (pruned) {
        Files.delete(stream.resolve(SegmentName.plain(1).fileName()));
      }
      if (running) {
        assertThat(drain(lane)).isEqualTo(lines(6, 7));
      }
    }
    assertThat(drain()).isEqualTo(running ? "" : lines(6, 7));
    assertThat(warnings).isEmpty();
  }

  private Lane lane() throws IOException {
    Lane lane = new Lane(stream, "a", () -> true, warnings::add);
    assertThat(lane.lock()).isTrue();
    return lane;
  }

  private String drain() throws IOException {
    try (Lane lane = lane()) {
      return drain(lane);
    }
  }

  private static String drain(Lane lane) throws IOException {
    StringBuilder sent = new StringBuilder();
    for (List<StoredLine> batch;
        !(batch = lane.next(700, null)).isEmpty();
        lane.passed(batch.size())) {
      batch.forEach(line -> sent.append(new String(line.bytes(), UTF_8)).append('\n'));
    }
    return sent.toString();
  }

  private void write(long firstSeq, String text) throws IOException {
    Files.writeString(stream.resolve(SegmentName.plain(firstSeq).fileName()), text);
  }

  private Path compress(long firstSeq, String text) throws IOException {
    Path plain = stream.resolve(SegmentName.plain(firstSeq).fileName());
    Files.deleteIfExists(plain);
    return Files.write(Path.of(plain + ".zst"), Zstd.compress(text.getBytes(UTF_8)));
  }

  private static String lines(long from, long through) {
    return LongStream.rangeClosed(from, through)
        .mapToObj(seq -> line(seq, "plain"))
        .collect(Collectors.joining());
  }

  private static String line(long seq, String action) {
    return ("{'audit':true,'v':1,'stream':'%s','seq':%d,'event_id':'019b3a7c-0000-7000-8000-000000000000','ts':'2026-01-01T00:00:00.000Z',"
            + "'service':'s','action':'%s','outcome':'success','actor':{'type':'user'},'prev_hash':'%s'}\n")
        .formatted("a".repeat(32), seq, action, "0".repeat(64))
        .replace('\'', '"');
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "true, 3", "false, 1", "false, 3"})
  void erasingMovesLinesAndNothingIsLostOrSentTwice(boolean running, long erasedSeq)
      throws IOException {
    write(1, lines(1, 3));
    String erased =
        line(erasedSeq, "plain")
            .replace("\"v\":1", "\"v\":2")
            .replace("019b3a7c-0000-7000-8000", "00000000-0000-0000-0000")
            .replace(
                ",\"prev_hash", ",\"erased\":{\"hash\":\"" + "0".repeat(64) + "\"},\"prev_hash")
            .replace("\"}\n", "\",\"sig\":\"" + "A".repeat(88) + "\"}\n");
    try (Lane lane = lane()) {
      drain(lane);
      write(1, lines(1, 5).replace(line(erasedSeq, "plain"), erased));
      assertThat(running ? drain(lane) : lines(4, 5)).isEqualTo(lines(4, 5));
    }
    assertThat(drain()).isEqualTo(running ? "" : lines(4, 5));
    assertThat(warnings).isEmpty();
  }
}
