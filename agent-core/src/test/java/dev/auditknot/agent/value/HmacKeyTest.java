package dev.auditknot.agent.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HmacKeyTest {
  private static final byte[] VALUE = "Hi There".getBytes(UTF_8);

  @TempDir Path directory;

  @Test
  void binaryKeyIsTakenAsItIsThoughItLooksLikeWhiteSpace() throws IOException {
    byte[] key = new byte[20];
    Arrays.fill(key, (byte) 0x0b);

    // RFC 4231, test case 1.
    assertThat(read(key).tag(VALUE)).isEqualTo("hmac:b0344c61d8db38535ca8afceaf0bf12b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void textKeyIsTheSameHoweverItIsSaved(String charset) throws IOException {
    String key = "ein Schl\u00fcssel aus Worten";

    assertThat(read(("\ufeff" + key + " \r\n").getBytes(Charset.forName(charset))).tag(VALUE))
        .isEqualTo(read(key.getBytes(UTF_8)).tag(VALUE));
  }

  @Test
  void missingOrHugeFileIsRefusedByName() {
    assertThatThrownBy(() -> HmacKey.read(directory.resolve("absent")))
        .hasMessageContaining("does not exist")
        .hasMessageNotContaining("absent");
    assertThatThrownBy(() -> read(new byte[5000])).hasMessageContaining("16 to 4096 bytes");
  }

  private HmacKey read(byte[] content) throws IOException {
    return HmacKey.read(Files.write(directory.resolve("key"), content));
  }
}
