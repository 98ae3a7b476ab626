package dev.auditknot.trail.collect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.write.StreamFiles;
import dev.auditknot.trail.write.StreamLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedTrailTest extends Fleet {
  @Test
  void collectorThatSleptThroughAChangeOfOwnerOffersOnlyRepeats() throws IOException {
    List<String> lines = source.events(30).stop().lines();
    Collector next = collector(null);
    give(lines.subList(0, 4));
    give(next, lines.subList(2, 25));
    give(lines.subList(4, 15));
    give(next, lines.subList(25, 28));
    give(from(lines, 27));
    assertSameAsSource();
    assertAlarms();
  }

  @Test
  void recordsOfALockedStreamAreDeferredForWhoeverComesNext() throws IOException {
    List<String> lines = source.events(30).stop().lines();
    give(lines.subList(0, 4));
    try (StreamLock hung =
        StreamLock.tryAcquire(trail.resolve("collect/locks/" + source.writer.id()))) {
      assertThat(hung).isNotNull();
      give(lines.subList(4, 12));
      give(from(lines, 13));
      assertThat(collector.lockedStreams()).containsExactly(source.writer.id());
      assertThat(verify().lastSeq()).isEqualTo(4);
    }
    give(collector(null), List.of());
    assertThat(collector.lockedStreams()).isEmpty();
    assertSameAsSource();
    assertAlarms();
  }

  @Test
  void tornLastLineIsCutWithoutAnAlarm() throws IOException {
    List<String> lines = source.events(4).stop().lines();
    give(lines.subList(0, 3));
    for (int length : new int[] {1, 100, lines.get(3).length()}) {
      Files.writeString(
          copy.resolve("0000000000000001.jsonl"),
          lines.get(3).substring(0, length),
          StandardOpenOption.APPEND);
      give(lines.get(2));
    }
    give(from(lines, 4));
    assertSameAsSource();
    assertAlarms();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"seq\":1,", "\"seq\":3,"})
  void damagedLinesAreKeptAndComeRightWhenSentAgain(String field) throws IOException {
    List<String> lines = source.events(4).stop().lines();
    give(lines);
    Path segment = copy.resolve("0000000000000001.jsonl");
    Files.writeString(segment, Files.readString(segment).replace(field, "\0\0\0"));
    give(lines);
    assertAlarms(Alarm.Kind.DAMAGE);
    assertThat(StreamFiles.list(trail.resolve("collect/aside")).get(0))
        .content(UTF_8)
        .contains("\0\0\0");
    assertSameAsSource();
  }

  @Test
  void recordsWaitUntilAMissingFileIsRestored() throws IOException {
    List<String> lines = source.events(20).stop().lines();
    give(lines.subList(0, 4));
    Files.move(copy.resolve("keys.jsonl"), temp.resolve("keys.jsonl"));
    give(lines.subList(4, 16));
    give(from(lines, 17));
    assertAlarms(Alarm.Kind.DAMAGE);
    Files.move(temp.resolve("keys.jsonl"), copy.resolve("keys.jsonl"));
    give(collector(null), List.of());
    assertSameAsSource();
  }

  @Test
  void thousandStreamsLeaveNoFileOpen() throws IOException {
    Path descriptors = Path.of("/proc/self/fd");
    org.junit.jupiter.api.Assumptions.assumeTrue(Files.isDirectory(descriptors));
    List<String> lines = source.events(20).lines();
    give(lines);
    int before = StreamFiles.list(descriptors).size();
    give(lines);
    give(
        IntStream.range(0, 1000)
            .mapToObj(number -> lines.get(1).replace(source.writer.id(), "%032x".formatted(number)))
            .toList());
    assertThat(collector.waitingStreams()).hasSize(1000);
    assertThat(StreamFiles.list(descriptors)).hasSizeLessThan(before + 10);
    assertThat(verify().broken()).isNull();
  }
}
