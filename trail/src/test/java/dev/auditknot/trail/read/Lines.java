package dev.auditknot.trail.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;

/** A sample record, and a second opinion on any line. */
public final class Lines {
  public static final String OPENING =
      "{\"audit\":true,\"v\":1,\"stream\":\""
          + "ab".repeat(16)
          + "\",\"seq\":42,\"event_id\":\"e\",\"ts\":\"2026-03-01T09:01:02.345Z\",\"service\":\"bank\","
          + "\"action\":\"account.transfer\",\"outcome\":\"success\",\"actor\":{\"type\":\"user\"}";
  public static final String CLOSING = ",\"prev_hash\":\"" + "cd".repeat(32) + "\"}";

  private static final ObjectMapper STRICT =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  static {
    STRICT
        .getFactory()
        .setStreamReadConstraints(StreamReadConstraints.builder().maxNumberLength(1 << 20).build());
  }

  private Lines() {}

  /** Whether the line is accepted; if so, a general parser must read the same from it. */
  public static boolean agreeOn(byte[] line) throws IOException {
    RecordHead record;
    try {
      record = RecordParser.parse(line, 0, line.length);
    } catch (MalformedTrailException e) {
      return false;
    }
    JsonNode json = STRICT.readTree(UTF_8.newDecoder().decode(ByteBuffer.wrap(line)).toString());
    assertThat(record.stream()).isEqualTo(json.get("stream").textValue());
    assertThat(record.seq()).isEqualTo(json.get("seq").longValue());
    assertThat(Instant.ofEpochMilli(record.timestampMillis()))
        .isEqualTo(json.get("ts").textValue());
    assertThat(record.service()).isEqualTo(json.get("service").textValue());
    assertThat(record.action()).isEqualTo(json.get("action").textValue());
    assertThat(record.prevHash()).isEqualTo(json.get("prev_hash").textValue());
    assertThat(record.signed()).isEqualTo(json.has("sig"));
    assertThat(record.detail())
        .hasSize(json.path("detail").isObject() ? json.get("detail").size() : 0);
    return true;
  }
}
