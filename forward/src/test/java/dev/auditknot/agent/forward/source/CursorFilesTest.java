package dev.auditknot.agent.forward.source;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An agent and a sidecar of different releases share these files, so their bytes are fixed. */
class CursorFilesTest {
  @TempDir private Path stream;

  @Test
  void aForwardersCursorKeepsItsBytes() throws IOException {
    Cursor cursor = new Cursor(7, 5, 300, 99);
    try (CursorFiles.Locked file = requireNonNull(CursorFiles.FORWARD.tryLock(stream, "a"))) {
      file.save(cursor.encode());
    }

    assertThat(Files.readString(stream.resolve("state/forward-a.cursor")))
        .isEqualTo(
            "0000000000000000007 0000000000000000005 0000000000000000301 0000000000000000099 0000000002928528248\n");
    assertThat(Cursor.read(stream, "a")).isEqualTo(cursor);
    assertThat(CursorFiles.FORWARD.names(stream)).containsExactly("a");
  }

  @Test
  void anArchivesCursorKeepsItsBytesAndADamagedOneStandsForTheStart() throws IOException {
    ArchiveCursor.Target target = new ArchiveCursor.Target("a", "s3://b/p");
    Path file = stream.resolve("state/archive-a.cursor");
    ArchiveCursor.touch(stream, target);
    assertThat(ArchiveCursor.targets(stream)).containsExactly(target);

    try (ArchiveCursor cursor = requireNonNull(ArchiveCursor.tryLock(stream, target))) {
      cursor.save(cursor.position().withNextSeq(9).withTailSeq(12).withTokens("abc"));
    }

    assertThat(Files.readString(file))
        .isEqualTo("034249349 12 abc - s3://b/p" + " ".repeat(996) + "\n");
    assertThat(ArchiveCursor.read(stream, target).nextSeq()).isEqualTo(9);
    Files.writeString(file, Files.readString(file).replace("abc", "abd"));
    assertThat(ArchiveCursor.read(stream, target).nextSeq()).isEqualTo(1);
  }
}
