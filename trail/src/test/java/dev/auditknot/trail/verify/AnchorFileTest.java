package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnchorFileTest {
  private static final Anchor ANCHOR = new Anchor("ab".repeat(16), 42, "cd".repeat(32));
  private static final String JSON =
      "{\"stream\":\""
          + ANCHOR.stream()
          + "\",\"seq\":42,\"by\":\"zoë Ģ\",\"prev_hash\":\""
          + ANCHOR.prevHash()
          + "\"}";

  static Stream<String> forms() {
    String pretty =
        JSON.replace("{", "{\r\n\t").replace(",", " ,\r\n\u00a0 ").replace("}", "\r\n}");
    return Stream.of(
        JSON,
        pretty,
        JSON.toUpperCase(Locale.ROOT),
        JSON.replace(":42", ":\" 42\""),
        JSON.replace(":42", ":42.0"),
        JSON.replace("}", ",}"),
        JSON.replace('"', '\''),
        "[ " + pretty + " ]",
        "{\"hits\":[{\"_id\":1,\"stream\":\"stdout\",\"_source\":" + JSON + "}]}",
        "{\"log\":\"" + JSON.replace("\"", "\\\"") + "\\n\",\"stream\":\"stdout\",\"seq\":7}",
        "Here is {this week's} \"anchor {\"a\"\n> "
            + pretty.replace("\n", "\n> > ")
            + "\nRegards }",
        "Mar  1 09:00:00 app-1 bank: " + JSON + " (end)",
        JSON.replace(
            "\"by\"",
            "\"detail\":" + JSON.replace("42", "99") + ",\"note\":\"{'prev_hash':\",\"by\""));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void anAnchorSurvivesReformatting(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).containsExactly(ANCHOR);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "ISO-8859-1,false"})
  void anyEncodingIsRead(Charset charset, boolean mark) throws IOException {
    String one = (mark ? "\uFEFF" : "") + JSON + "\r\n";

    assertThat(read((one + one).getBytes(charset))).containsExactly(ANCHOR, ANCHOR);
  }

  static Stream<String> damaged() {
    return Stream.of(
        JSON.substring(0, 60),
        JSON.replace("cdcd\"", "\""),
        JSON.replace("\"seq\":42,", ""),
        JSON.replace("prev_hash", "hash"),
        JSON.replace(":42", ":0"),
        JSON.replace("abab\"", "ab\nab\""));
  }

  @ParameterizedTest
  @MethodSource("damaged")
  void aDamagedAnchorAmongGoodOnesIsNamed(String text) {
    assertThatThrownBy(() -> read((JSON + "\n" + text + "\n" + JSON).getBytes(UTF_8)))
        .hasMessageContaining("the anchor at line 2 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "[]", "{\"a\":1}", "stream,seq,prev_hash"})
  void aFileWithoutAnchorIsRefused(String text) {
    assertThatThrownBy(() -> read(text.getBytes(UTF_8))).hasMessageContaining("holds no anchor");
  }

  @Test
  void aFileOverTheLimitIsRefused() {
    assertThatThrownBy(() -> read(new byte[(16 << 20) + 1])).hasMessageContaining("16 MiB");
  }

  private static List<Anchor> read(byte[] file) throws IOException {
    return AnchorFile.read(new ByteArrayInputStream(file));
  }
}
