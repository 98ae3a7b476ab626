package dev.auditknot.trail.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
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
        JSON.replace(":42", ":4.20E+01"),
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

  static Stream<String> exports() {
    String row = ANCHOR.stream() + ",42," + ANCHOR.prevHash();
    String cell = '"' + JSON.replace("\"", "\"\"") + '"';
    String base64 = Base64.getMimeEncoder().encodeToString(JSON.getBytes(UTF_8));
    String printable = JSON.replace("ë Ģ", "=C3=AB").replaceAll("(.{41})", "$1=\r\n");
    String mail = "Subject: anchor\r\nContent-Transfer-Encoding: ";
    return Stream.of(
        "\uFEFFdetail,stream,seq,prev_hash\r\n" + cell.replace("42", "99") + "," + row + "\r\n",
        "sep=;\nStream ; Seq ; Prev Hash\n" + row.replace(",", " ; "),
        "\"auditknot.stream\"\t\"auditknot.seq\"\t\"auditknot.prev_hash\"\n-\t-\t-\n"
            + row.replace(',', '\t'),
        "_time,stream,_raw\n1,stdout," + cell + "\n2,stdout,\"other\noutput\"\n",
        "1," + cell,
        mail + "quoted-printable\r\n\r\n" + printable + "\r\n",
        mail + "BASE64\r\n\r\n" + base64 + "\r\n",
        ("From cron Sun Mar  1\n" + mail + "base64\n\n" + base64 + "\n\n").repeat(2) + JSON,
        mail
            + "7bit\nContent-Type: text/html\n\n<p>"
            + JSON.replace("\"", "&quot;").replace("cdcd", "cd<wbr>cd")
            + "</p>",
        "From: a@example.com\nContent-Type: multipart/mixed;\n boundary=b\n\n--b\nContent-Type: text/plain\n\nHello\n--b\n"
            + "Content-Type: text/csv\nContent-Transfer-Encoding: base64\nContent-Disposition: attachment\n\n"
            + Base64.getMimeEncoder()
                .encodeToString(("stream,seq,prev_hash\n" + row).getBytes(StandardCharsets.UTF_16))
            + "\n--b--\n");
  }

  @Test
  void aSeqMayHaveItsDigitsGrouped() throws IOException {
    String table = "stream,seq,prev_hash\n" + ANCHOR.stream() + ",\"1,234\"," + ANCHOR.prevHash();
    assertThat(read(table.getBytes(UTF_8))).map(Anchor::seq).containsExactly(1234L);
  }

  @Test
  void aDamagedRowIsNamed() {
    String table = "stream,seq,prev_hash\n" + ANCHOR.stream() + ",42,1.2E+63\n";
    assertThatThrownBy(() -> read(table.getBytes(UTF_8)))
        .hasMessageContaining("line 2 has no prev_hash");
  }

  @Test
  void aLargeFileIsReadInPiecesWithNoAnchorLost() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 30_000; i++) {
      text.append(
          "{\"a\":{},\n\"pad\":\""
              + "} ".repeat(220)
              + "\",\"b\":"
              + JSON.replace(":42", ":" + (1 + i / 2))
              + "}\n");
    }
    assertThat(text.length()).isGreaterThan(16 << 20);
    assertThat(read(text.toString().getBytes(UTF_8))).hasSize(15_000);
    assertThatThrownBy(
            () ->
                read(
                    (text.substring(0, text.indexOf("}\n", 1 << 20) + 2) + JSON.substring(0, 60))
                        .getBytes(UTF_8)))
        .hasMessageContaining("is cut off");
  }

  @ParameterizedTest
  @MethodSource({"forms", "exports"})
  void anAnchorSurvivesReformatting(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).containsExactly(ANCHOR);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "ISO-8859-1,false"})
  void anyEncodingIsRead(Charset charset, boolean mark) throws IOException {
    String one = (mark ? "\uFEFF" : "") + JSON + "\r\n";

    assertThat(read((one + one).getBytes(charset))).containsExactly(ANCHOR);
  }

  static Stream<String> damaged() {
    return Stream.of(
        JSON.substring(0, 60),
        JSON.replace("cdcd\"", "\""),
        JSON.replace("\"seq\":42,", ""),
        JSON.replace("prev_hash", "hash"),
        JSON.replace(":42", ":0"),
        JSON.replace(":42", ":1.23457E+6"),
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
