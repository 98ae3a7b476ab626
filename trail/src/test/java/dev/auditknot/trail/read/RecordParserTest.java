package dev.auditknot.trail.read;

import static dev.auditknot.trail.read.Lines.CLOSING;
import static dev.auditknot.trail.read.Lines.OPENING;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordParserTest {
  private static final String LINE = OPENING + CLOSING;
  private static final String RICH =
      ",\"detail\":{\"a\":[1,-0.5e+3,true,null,\"é😀\\n\\u202e\"],\"b\":{},\"c\":[]},\"d\":0";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        RICH,
        ",\"detail\":{\"a\\n\":1,\"a\\r\":2,\"\\ud83d\\ude00\":\"\\/\"}",
        ",\"detail\":{\"seq\":1,\"sig\":{\"seq\":1},\"prev_hash\":\"x\"}",
        ",\"detail\":{\"same_start_a_same_end\":1,\"same_start_b_same_end\":2}",
        ",\"field_of_a_later_release\":{\"type\":[[{}]]}"
      })
  void validFieldsAreAccepted(String fields) throws IOException {
    assertThat(Lines.agreeOn((OPENING + fields + CLOSING).getBytes(UTF_8))).isTrue();
  }

  static Stream<String> ambiguous() {
    String many =
        IntStream.range(0, 200).mapToObj(i -> "\"k" + i + "\":0,").collect(Collectors.joining());
    return Stream.concat(
        Stream.of(
                ",\"action\":\"auditknot.stop\"",
                ",\"\\u0061ction\":\"auditknot.stop\"",
                ",\"sig\":\"x\"",
                ",\"detail\":1,\"detail\":2",
                ",\"detail\":{\"a\":1,\"b\":{\"a\":1},\"a\":2}",
                ",\"detail\":{\"a\":1,\"\\u0061\":2}",
                ",\"detail\":{" + many + "\"k199\":1}",
                ",\"a\":" + "[".repeat(100_000),
                ",\"a\":\"\\ud800\"",
                ",\"a\":\"\\x41\"",
                ",\"a\":\"\t\"",
                ",\"a\":\"",
                ",\"a\":{\"b\":1",
                ",\"a\":[1,]",
                ",\"a\":01",
                ",\"a\":1.",
                ",\"a\":NaN",
                ",\"a\": 1",
                "}{\"a\":1")
            .map(fields -> OPENING + fields + CLOSING),
        Stream.of(
            "",
            LINE + " ",
            LINE + LINE,
            LINE.replace("account.transfer", "auditknot\\u002estop"),
            LINE.replace(":42", ":4.2e1"),
            LINE.replace(":42", ":0"),
            LINE.replace(":42", ":18446744073709551658"),
            LINE.replace("03-01", "02-30"),
            LINE.replace(".345Z", "Z"),
            LINE.replace("abab", "ABAB"),
            LINE.replace("cdcd", "CDCD"),
            LINE.replace("\"outcome\":\"success\",", "")));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("ambiguous")
  void whatIsInvalidOrCouldBeReadInTwoWaysIsRefused(String line) {
    assertThatThrownBy(() -> parse(line.getBytes(UTF_8)))
        .hasMessageStartingWith("the line is not a record: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"80", "c3", "c0a2", "e08080", "eda080", "f4908080", "ff", "e282"})
  void invalidUtf8IsRefused(String hex) {
    String text = new String(HexFormat.of().parseHex(hex), ISO_8859_1);

    assertThatThrownBy(() -> parse(LINE.replace("bank", text).getBytes(ISO_8859_1)))
        .hasMessageContaining("UTF-8");
  }

  @Test
  void anUnknownVersionIsRefusedAsSuch() {
    assertThatThrownBy(() -> parse(LINE.replace("\"v\":1", "\"v\":12").getBytes(UTF_8)))
        .isInstanceOf(UnknownVersionException.class)
        .hasMessageContaining("version 12");
  }

  @Test
  void noChangeOfOneByteMakesItDisagreeWithAGeneralParser() throws IOException {
    byte[] line = (OPENING + RICH + CLOSING).getBytes(UTF_8);
    int accepted = 0;
    for (int at = 0; at < line.length; at++) {
      for (byte value : "\"\\{}[],:0ab -\0é".getBytes(UTF_8)) {
        byte[] changed = line.clone();
        changed[at] = value;
        accepted += Lines.agreeOn(changed) ? 1 : 0;
      }
      assertThat(Lines.agreeOn(Arrays.copyOf(line, at))).isFalse();
    }
    assertThat(accepted).isGreaterThan(500);
  }

  private static RecordHead parse(byte[] line) throws IOException {
    return RecordParser.parse(line, 0, line.length);
  }
}
