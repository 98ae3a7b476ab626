package dev.auditknot.agent.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsFileTest {
  private static final String CLEAN =
      """
      service = café
      output = file
      include = com.acme.Bank#pay, com.acme.billing
      method[com.acme.Bank#pay(String, long)].detail.Amount = arg1
      """;

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void unicodeReadsWithAndWithoutAMark(String charset) throws IOException {
    assertReadsLikeClean(CLEAN.getBytes(charset));
    assertReadsLikeClean(("\ufeff" + CLEAN.replace("\n", "\r\n")).getBytes(charset));
  }

  @Test
  void latin1Reads() throws IOException {
    assertReadsLikeClean(CLEAN.getBytes(ISO_8859_1));
  }

  @Test
  void latin1CommentDoesNotGarbleTheUtf8AroundIt() throws IOException {
    ByteArrayOutputStream mixed = new ByteArrayOutputStream();
    mixed.write(("\ufeff" + CLEAN).getBytes(UTF_8));
    mixed.write("# révisé".getBytes(ISO_8859_1));

    assertReadsLikeClean(mixed.toByteArray());
  }

  @Test
  void untidyTextReads() throws IOException {
    String untidy =
        String.join(
            "\r",
            "! old \\",
            "  SERVICE:\u201ccafé\u201d  # the name \t",
            "Output\tFILE\u00a0",
            "output = 'file'",
            "include = com.acme.Bank#pay, \\  ",
            "#         com.acme.old, \\",
            "          com.acme.billing,",
            "Method[ com.acme.Bank # pay(String,long) ].DETAIL.Amount=arg1");

    assertReadsLikeClean(untidy.getBytes(UTF_8));
  }

  @Test
  void whatPropertiesStoreWritesReads() throws IOException {
    Properties properties = new Properties();
    CLEAN.lines().map(line -> line.split(" = ")).forEach(pair -> properties.put(pair[0], pair[1]));
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    properties.store(stored, "saved");

    assertReadsLikeClean(stored.toByteArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      C:\\temp\\new\\users      | C:\\temp\\new\\users
      C:\\audit\\               | C:\\audit\\
      "C:\\My Files #1\\audit"  | C:\\My Files #1\\audit
      \\\\server\\share         | \\\\server\\share
      C\\:\\\\temp\\\\new       | C:\\temp\\new
      """)
  void windowsPathsKeepTheirBackslashes(String written, String meant) throws IOException {
    Options options = load("dir = " + written + "\nrequired = true");

    assertThat(options.get(TrailOptions.DIR)).isEqualTo(Path.of(meant));
    assertThat(options.get(TrailOptions.REQUIRED)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rotate.sise = 1MB       | did you mean "rotate.size"?
      service name = bank     | unknown option "service name"
      rotate.size = big       | like 64MB
      required                | write NAME = VALUE
      DIR = b                 | a.properties line 1; remove one of the two
      config = b.properties   | cannot name another
      service = bank #2       | quotes around the value
      """)
  void errorsGiveFileAndLine(String line, String advice) {
    assertThat(Load.refusal(() -> load("dir = a\r\n\r\ninclude = a, \\\r\n b\r\n" + line)))
        .startsWith(directory.resolve("a.properties") + " line 5: ")
        .contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          auditknot:/  dir: audit               ; 2; YAML
          rotate:  # segments/  size: 1MB       ; 2; YAML
          '# options/---/dir: audit'            ; 2; YAML
          dir: audit/include:/- com.acme        ; 3; YAML
          include: [com.acme, org.acme]         ; 1; YAML
          include: ["com.acme.Bank#pay(int[])"] ; 1; YAML
          rotate: {size: 1MB}                   ; 1; YAML
          service: >-/  bank                    ; 1; YAML
          {"dir": "audit"}                      ; 1; JSON
          <?xml version="1.0"?>                 ; 1; XML
          [auditknot]/dir = audit               ; 1; TOML
          """)
  void fileInAnotherFormatHasThatNamed(String lines, int line, String format) {
    assertThat(Load.refusal(() -> load(lines.replace('/', '\n'))))
        .contains("a.properties line " + line + ": this looks like", format, "properties file");
  }

  @Test
  void namesAndValuesBetweenColonsRead() throws IOException {
    assertReadsLikeClean(("retention.max-age:\n" + CLEAN.replace(" = ", ": ")).getBytes(UTF_8));
  }

  @Test
  void unreadableFileIsNamedWithTheCause() {
    assertThat(Load.refusal("config=absent.properties"))
        .endsWith(Path.of("absent.properties").toAbsolutePath() + ": there is no such file");
    assertThat(Load.refusal("config=" + directory)).endsWith("it is a directory");
    assertThat(Load.refusal(() -> load("#".repeat(TextFile.MAX_BYTES + 1))))
        .endsWith("larger than 1MB");
    assertThat(Load.refusal(() -> load("PK\3\4\0\0"))).contains("not text");
  }

  private Options load(String text) throws IOException {
    return Load.file(directory, text.getBytes(UTF_8));
  }

  private void assertReadsLikeClean(byte[] content) throws IOException {
    assertThat(Load.file(directory, content).canonicalText())
        .isEqualTo(load(CLEAN).canonicalText())
        .contains("service=café\n", "method[com.acme.Bank#pay(String,long)].detail.Amount=arg1\n");
  }
}
