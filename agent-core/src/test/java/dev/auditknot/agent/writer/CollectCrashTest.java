package dev.auditknot.agent.writer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.collect.CollectSettings;
import dev.auditknot.trail.collect.Collector;
import dev.auditknot.trail.collect.Message;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.Decoding;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.RetentionLimits;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Fails each change that a collector makes to a file, cuts the power there, and lets another
 * collector go on from the batch that was not acknowledged.
 */
class CollectCrashTest {
  @TempDir Path temp;
  private Path source;

  enum Story {
    /** A new stream, a forged record that is displaced, and a segment that is sealed. */
    FORK,
    /** A stream that begins after its pruned part. */
    PRUNED
  }

  @ParameterizedTest
  @EnumSource
  void nothingAcknowledgedIsLostWhereverItStops(Story story) throws IOException {
    List<List<String>> batches = story == Story.FORK ? fork() : pruned();
    FaultyDisk sound = new FaultyDisk(Files.createDirectory(temp.resolve("sound")));
    assertThat(collect(temp.resolve("sound"), sound, batches)).isEqualTo(batches.size());
    IntStream.rangeClosed(0, sound.operations().size())
        .forEach(
            operation -> {
              try {
                stopAt(operation, batches, story);
              } catch (IOException e) {
                throw new UncheckedIOException("operation " + operation, e);
              }
            });
  }

  private void stopAt(int operation, List<List<String>> batches, Story story) throws IOException {
    Path root = Files.createDirectory(temp.resolve("run" + operation));
    FaultyDisk disk = new FaultyDisk(root);
    disk.failAt(operation, Integer.MAX_VALUE);
    int acknowledged = collect(root, disk, batches);
    Set<Map<String, String>> seen = new HashSet<>();
    for (FaultyDisk.Stop stop : FaultyDisk.Stop.values()) {
      Path left = Files.createDirectory(temp.resolve("left" + operation + stop));
      disk.copyTo(left, stop);
      if (!seen.add(files(left))) {
        continue;
      }
      List<List<String>> rest = new ArrayList<>(batches.subList(acknowledged, batches.size()));
      rest.add(List.of());
      String where =
          stop + " after " + disk.operations().subList(Math.max(0, operation - 3), operation);
      assertThat(collect(left, new UnsyncedDisk(), rest)).as(where).isEqualTo(rest.size());
      assertThat(files(left.resolve(source.getFileName()))).as(where).isEqualTo(files(source));
      assertThat(files(left.resolve("collect/waiting")).keySet())
          .as(where)
          .noneMatch(name -> name.endsWith(".jsonl"));
      String alarms = files(left.resolve("collect/alarms")).values().toString();
      assertThat(alarms)
          .as(where)
          .doesNotContain("damage")
          .contains(story == Story.FORK ? "\"fork\"" : "has pruned");
      if (story == Story.FORK) {
        assertThat(files(left.resolve("collect/aside")).values().toString())
            .as(where)
            .contains("forged");
      }
    }
  }

  private List<List<String>> fork() throws IOException {
    List<String> lines = write(Long.MAX_VALUE);
    String forged = lines.get(2).replace("\"rig\"", "\"forged\"");
    return List.of(
        List.of(lines.get(0), lines.get(1), forged),
        lines.subList(2, 4),
        lines.subList(4, lines.size()));
  }

  private List<List<String>> pruned() throws IOException {
    List<String> lines = write(1);
    assertThat(lines.get(0)).doesNotContain("\"seq\":1,");
    return List.of(Files.readAllLines(source.resolve("keys.jsonl")).subList(0, 2), lines);
  }

  /** Two segments, of which retention may take the first. */
  private List<String> write(long maxAgeMillis) throws IOException {
    Path trail = temp.resolve("source");
    RetentionLimits limits = new RetentionLimits(maxAgeMillis, Long.MAX_VALUE);
    try (Rig rig =
        new Rig(trail, new UnsyncedDisk(), limits, Instant.parse("2026-03-01T09:00:00Z"))) {
      rig.queue(18).write().pass(Duration.ofMinutes(1)).keepHouse().queue(1).write();
    }
    source = StreamFiles.list(trail).stream().filter(Files::isDirectory).findAny().orElseThrow();
    List<String> lines = new ArrayList<>();
    for (SegmentName segment : StreamFiles.segments(source)) {
      try (InputStream in =
          Decoding.segment(
              Files.newInputStream(source.resolve(segment.fileName())), segment.form())) {
        new String(in.readAllBytes(), UTF_8).lines().forEach(lines::add);
      }
    }
    assertThat(StreamFiles.segments(source))
        .last()
        .extracting(SegmentName::firstSeq)
        .isNotEqualTo(1L);
    return lines;
  }

  /** Returns how many batches were acknowledged. */
  private static int collect(Path trail, Disk disk, List<List<String>> batches) throws IOException {
    int acknowledged = 0;
    try {
      CollectSettings settings =
          new CollectSettings(trail, Modes.OWNER_ONLY, disk, null, alarm -> {}, text -> {});
      Collector collector = new Collector(settings, Runnable::run);
      for (List<String> batch : batches) {
        collector.accept(
            batch.stream().map(line -> new Message("the test", line.getBytes(UTF_8))).toList());
        acknowledged++;
      }
    } catch (IOException e) {
      if (!e.getMessage().startsWith("injected")) {
        throw e;
      }
    }
    return acknowledged;
  }

  private static Map<String, String> files(Path directory) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(directory)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        String name = directory.relativize(file).toString();
        if (!name.startsWith("state")) {
          files.put(name, Files.readString(file, ISO_8859_1));
        }
      }
    }
    return files;
  }
}
