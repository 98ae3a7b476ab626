package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LineReaderTest {
  private static final int MIB = 1 << 20;

  @Test
  void linesComeWithNumberAndOffsetAndWithoutWhatWindowsAdds() throws IOException {
    assertThat(read("\uFEFFa\r\n\r\n\nbc\nd\re\r\r\ntorn"))
        .containsExactly("1@3 a", "4@9 bc", "5@12 d\re", "tail 4");
  }

  @Test
  void aByteOrderMarkAloneIsNoTornLine() throws IOException {
    assertThat(read("\uFEFF")).containsExactly("tail 0");
  }

  @Test
  void numbersAndOffsetsHoldAcrossBlocks() throws IOException {
    String longest = "x".repeat(MIB);

    assertThat(read("123456789\n".repeat(30_000) + longest + "\nz\n"))
        .hasSize(30_003)
        .endsWith("30000@299990 123456789", "30001@300000 " + longest, "30002@1348577 z", "tail 0");
  }

  @Test
  void aLineOverTheLimitIsRefused() {
    assertThatThrownBy(() -> read("a\n" + "x".repeat(MIB + 1) + "\n"))
        .isInstanceOf(MalformedTrailException.class)
        .hasMessageContaining("longer than 1 MiB");
  }

  private static List<String> read(String text) throws IOException {
    LineReader reader = new LineReader(new ByteArrayInputStream(text.getBytes(UTF_8)));
    List<String> seen = new ArrayList<>();
    while (reader.next()) {
      seen.add(
          reader.lineNumber()
              + "@"
              + reader.offset()
              + " "
              + new String(reader.bytes(), reader.start(), reader.length(), UTF_8));
    }
    seen.add("tail " + reader.tailBytes());
    return seen;
  }
}
