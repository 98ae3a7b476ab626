package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.query.Filter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Any log or archive gives a verdict or a refusal, and never a signed record that was not written.
 */
public final class CopyFuzzer {
  private static final TestStream STREAM = new TestStream().events(3).rotate().events(1).stop();
  private static final List<byte[]> COPIES = new ArrayList<>();
  private static Path file;

  private CopyFuzzer() {}

  public static void fuzzerInitialize() throws IOException {
    Path folder = Files.createTempDirectory(Path.of(""), "copies");
    List<String> lines =
        STREAM.lines.stream().map(line -> new String(line.getBytes(UTF_8), ISO_8859_1)).toList();
    for (Form form : Form.values()) {
      if (form.compareTo(Form.TAR) >= 0) {
        COPIES.add(Files.readAllBytes(form.write(folder, STREAM.id, lines)));
      }
    }
    file = folder.resolve("changed");
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    if (data.length < 4) {
      return;
    }
    // The first bytes choose a sound copy and a part of it, which the rest replaces.
    byte[] copy = COPIES.get((data[0] & 0xff) % COPIES.size());
    int from = (ByteBuffer.wrap(data).getShort(1) & 0xffff) % copy.length;
    int to = Math.min(copy.length, from + (data[3] < 0 ? data.length - 4 : data[3]));
    ByteArrayOutputStream changed = new ByteArrayOutputStream();
    changed.write(copy, 0, from);
    changed.write(data, 4, data.length - 4);
    changed.write(copy, to, copy.length - to);
    Files.write(file, changed.toByteArray());
    Answer answer;
    try {
      answer = Answer.to(file, Filter.ALL);
    } catch (IOException refusal) {
      return;
    }
    if (answer.report().intact()) {
      assertThat(answer.records())
          .filteredOn(record -> record.seq() <= answer.stream().signedThroughSeq())
          .allMatch(record -> STREAM.lines.contains(record.toString()));
    }
  }
}
