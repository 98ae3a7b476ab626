package dev.auditknot.trail.collect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import dev.auditknot.trail.write.Disk;
import dev.auditknot.trail.write.LocalDisk;
import dev.auditknot.trail.write.Modes;
import dev.auditknot.trail.write.StreamFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One source, and collectors that share a trail. */
abstract class Fleet {
  @TempDir Path temp;
  final List<Alarm> alarms = new ArrayList<>();
  Path trail;
  Path copy;
  Source source;
  Collector collector;

  @BeforeEach
  void begin() throws IOException {
    trail = temp.resolve("fleet");
    source = new Source(temp.resolve("source"), null);
    copy = trail.resolve(source.writer.id());
    collector = collector(null);
  }

  @AfterEach
  void end() throws IOException {
    source.close();
  }

  Collector collector(VerifyingKey identity) throws IOException {
    Disk disk = new LocalDisk(Runnable::run);
    return new Collector(
        new CollectSettings(trail, Modes.OWNER_ONLY, disk, identity, alarms::add, text -> {}),
        Runnable::run);
  }

  static void give(Collector to, List<String> lines) throws IOException {
    to.accept(lines.stream().map(line -> new Message("the test", line.getBytes(UTF_8))).toList());
  }

  void give(List<String> lines) throws IOException {
    give(collector, lines);
  }

  void give(String... lines) throws IOException {
    give(List.of(lines));
  }

  static List<String> from(List<String> lines, int seq) {
    return lines.subList(seq - 1, lines.size());
  }

  static String altered(String line) {
    assertThat(line).contains("success");
    return line.replace("success", "failure");
  }

  Path kept(String folder) {
    return trail.resolve("collect/" + folder + "/" + source.writer.id() + ".jsonl");
  }

  void assertAlarms(Alarm.Kind... kinds) {
    assertThat(alarms).as("%s", alarms).extracting(Alarm::kind).containsExactly(kinds);
  }

  StreamReport verify() throws IOException {
    List<StreamReport> streams = Verifier.verify(trail, VerifyOptions.DEFAULTS).streams();
    assertThat(streams).hasSize(1);
    return streams.get(0);
  }

  /** Every file is as at the source, with the same mode, and nothing waits. */
  void assertSameAsSource() throws IOException {
    assertThat(files(copy)).isEqualTo(files(source.directory));
    assertThat(verify().broken()).isNull();
    assertThat(collector.waitingStreams()).isEmpty();
  }

  private static Map<String, String> files(Path stream) throws IOException {
    Map<String, String> files = new TreeMap<>();
    for (Path file : StreamFiles.list(stream)) {
      if (Files.isRegularFile(file)) {
        files.put(
            StreamFiles.name(file),
            PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                + Files.readString(file, ISO_8859_1));
      }
    }
    return files;
  }
}
