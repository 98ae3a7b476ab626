package dev.auditknot.trail.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.auditknot.trail.collect.CollectSettings;
import dev.auditknot.trail.collect.Collector;
import dev.auditknot.trail.collect.Message;
import dev.auditknot.trail.collect.TrailCopies;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.Decoding;
import dev.auditknot.trail.verify.Verifier;
import dev.auditknot.trail.verify.VerifyOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The writer and the collector on Jimfs, with the names and attributes of Windows and macOS. */
class OtherSystemsTest {
  @TempDir Path temp;
  private final List<String> warnings = new ArrayList<>();
  private final SharingDisk disk = new SharingDisk();
  private FileSystem files;
  private TrailSettings settings;
  private Sealer sealer;

  enum Os {
    WINDOWS(Configuration.windows(), "acl", "dos"),
    MAC(Configuration.osX(), "posix", "unix");

    final Configuration configuration;

    Os(Configuration base, String view, String other) {
      configuration = base.toBuilder().setAttributeViews("basic", "owner", view, other).build();
    }
  }

  @AfterEach
  void closeFiles() throws IOException {
    if (files != null) {
      files.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void streamIsWrittenSealedRecoveredAndPruned(Os os) throws IOException {
    begin(os);
    Path stream;
    try (StreamWriter writer = open()) {
      stream = settings.directory().resolve(writer.id());
      disk.afterNewSegment = () -> sealer.seal(writer.id());
      Writers.append(writer, 40, "Zoë");
    }
    Files.writeString(newest(stream), "{\"torn", StandardOpenOption.APPEND);
    Files.writeString(stream.resolve("._1-0.torn.pending"), "attributes");

    try (StreamWriter writer = open()) {
      assertThat(writer.id()).isEqualTo(StreamFiles.name(stream));
      new Retention(settings, new RetentionLimits(Long.MAX_VALUE, 4096), sealer)
          .prune(writer.id(), writer::recordRetention);
      writer.stop(List.of());
    }

    assertThat(StreamFiles.segments(stream).get(0).firstSeq()).isGreaterThan(1);
    assertThat(String.join("", lines(stream))).containsOnlyOnce("auditknot.recover");
    assertThat(warnings).isEmpty();
    assertVerifies(stream);
  }

  @ParameterizedTest
  @EnumSource
  void collectorRebuildsAStreamFromLinesOutOfOrder(Os os) throws IOException {
    begin(os);
    Path stream = writeAndSeal();
    List<String> lines = lines(stream);
    Path fleet = files.getPath("fleet").toAbsolutePath();
    Collector collector =
        new Collector(
            new CollectSettings(fleet, Modes.OWNER_ONLY, disk, null, alarm -> {}, warnings::add),
            Runnable::run);

    // Two holes, so that the file of waiting records is appended to and replaced.
    for (int[] range : new int[][] {{0, 5}, {30, lines.size()}, {10, 20}, {5, 10}, {20, 30}}) {
      collector.accept(
          lines.subList(range[0], range[1]).stream()
              .map(line -> new Message("the test", line.getBytes(UTF_8)))
              .toList());
    }

    assertThat(Writers.contents(fleet.resolve(stream.getFileName())))
        .isEqualTo(Writers.contents(stream));
    assertThat(collector.waitingStreams()).isEmpty();
    assertThat(TrailCopies.isCopy(fleet)).isFalse();
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void lockAndKeyAreFoundInAnyLetterCase(Os os) throws IOException {
    begin(os);
    Path stream = writeAndSeal();
    Path key = key(stream);
    String name = StreamFiles.name(key);
    Files.move(
        Files.move(key, key.resolveSibling("moved")),
        key.resolveSibling(name.toUpperCase(Locale.ROOT)));

    try (StreamWriter writer = open()) {
      assertThat(writer.id()).isEqualTo(StreamFiles.name(stream));
      assertThat(StreamLock.tryAcquire(files.getPath("AUDIT", writer.id()))).isNull();
      assertThat(key).exists();
      writer.changeKey();
      assertThat(key).as("the old key").doesNotExist();
    }
  }

  @Test
  void onWindowsOnlyTheOwnerHasAccessToState() throws IOException {
    begin(Os.WINDOWS);
    Path stream = writeAndSeal();

    for (Path secret : List.of(stream.resolve("state"), key(stream))) {
      assertThat(acl(secret))
          .extracting(AclEntry::principal)
          .containsExactly(Files.getOwner(secret));
    }
    assertThat(acl(stream.resolve("state")).get(0).flags()).contains(AclEntryFlag.FILE_INHERIT);
    assertThat(acl(newest(stream))).as("set by the writer").isEmpty();
  }

  @Test
  void deletedSegmentThatIsStillListedDoesNotCostTheSealedOne() throws IOException {
    begin(Os.WINDOWS);
    Path stream = writeAndSeal();
    Map<String, String> sealed = Writers.contents(stream);
    // Listed, and cannot be opened: like a deleted file that a reader still has open.
    Files.createSymbolicLink(
        stream.resolve(SegmentName.plain(1).fileName()), stream.resolve("nowhere"));

    sealer.seal(StreamFiles.name(stream));

    assertThat(Writers.contents(stream)).isEqualTo(sealed);
  }

  @Test
  void fileThatIsBusyForAMomentIsTriedAgainAndOtherFaultsAreNot() throws IOException {
    AtomicInteger attempts = new AtomicInteger();
    WindowsFiles.onceNotBusy(
        () -> {
          if (attempts.incrementAndGet() < 3) {
            throw new FileSystemException("a", null, "in use by another process");
          }
        });
    assertThat(attempts).hasValue(3);

    assertThatThrownBy(
            () ->
                WindowsFiles.onceNotBusy(
                    () -> {
                      attempts.incrementAndGet();
                      throw new NoSuchFileException("a");
                    }))
        .isInstanceOf(NoSuchFileException.class);
    assertThat(attempts).hasValue(4);
  }

  @Test
  void channelThatMacOsNeedsWorksOnAnInterruptedThread() throws IOException {
    Path file = Files.createFile(temp.resolve("segment"));

    try (ChannelFile channel = new ChannelFile(file)) {
      Thread.currentThread().interrupt();
      channel.append("one two".getBytes(UTF_8), 7);
      channel.truncate(4);
      channel.overwrite(0, "ONE".getBytes(UTF_8), 3);
      channel.append("three".getBytes(UTF_8), 5);
      channel.sync();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }

    assertThat(file).hasContent("ONE three");
  }

  private void begin(Os os) {
    files = Jimfs.newFileSystem(os.configuration);
    settings = Writers.settings(files.getPath("audit").toAbsolutePath(), 4096, disk, warnings);
    sealer = new Sealer(settings, new Sealer.Steps(true, null), () -> true);
  }

  private StreamWriter open() throws IOException {
    return new TrailDirectory(settings).open();
  }

  private Path writeAndSeal() throws IOException {
    try (StreamWriter writer = open()) {
      Writers.append(writer, 40, "Zoë");
      writer.stop(List.of());
      sealer.seal(writer.id());
      return settings.directory().resolve(writer.id());
    }
  }

  private void assertVerifies(Path stream) throws IOException {
    Path copy = Files.createDirectory(temp.resolve(StreamFiles.name(stream)));
    for (Map.Entry<String, String> file : Writers.contents(stream).entrySet()) {
      if (!file.getKey().startsWith(".")) {
        Files.writeString(copy.resolve(file.getKey()), file.getValue(), ISO_8859_1);
      }
    }
    assertThat(Verifier.verify(temp, VerifyOptions.DEFAULTS).intact()).isTrue();
  }

  private static List<String> lines(Path stream) throws IOException {
    List<String> lines = new ArrayList<>();
    for (SegmentName segment : StreamFiles.segments(stream)) {
      try (InputStream in =
          Decoding.segment(
              Files.newInputStream(stream.resolve(segment.fileName())), segment.form())) {
        lines.addAll(new String(in.readAllBytes(), UTF_8).lines().toList());
      }
    }
    return lines;
  }

  private static Path newest(Path stream) throws IOException {
    List<SegmentName> segments = StreamFiles.segments(stream);
    return stream.resolve(segments.get(segments.size() - 1).fileName());
  }

  private static Path key(Path stream) throws IOException {
    return StreamFiles.list(stream.resolve("state")).stream()
        .filter(file -> StreamFiles.name(file).endsWith(".key"))
        .findAny()
        .orElseThrow();
  }

  private static List<AclEntry> acl(Path path) throws IOException {
    return Files.getFileAttributeView(path, AclFileAttributeView.class).getAcl();
  }
}
