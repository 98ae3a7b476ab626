package dev.auditknot.trail.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
  private static final Pattern LINE =
      Pattern.compile(
          "x\\{\"audit\":true,\"v\":1,\"stream\":\"s\",\"seq\":(\\d+),\"event_id\":\"([0-9a-f-]{36})\","
              + "\"ts\":\"(.{24})\",\"service\":\"b\\\\\"k\",");

  @Test
  void eachLineHasItsOwnSeqTimeAndIdWhateverCameBefore() {
    Random random = new Random(1);
    Envelope envelope = new Envelope("s", "b\"k");
    Set<UUID> ids = new HashSet<>();
    long seq = 0;
    long millis = 1_800_000_000_000L;
    for (int i = 0; i < 15_000; i++) {
      // A repair goes back in seq, and callers' times come in any order.
      seq = random.nextInt(300) == 0 ? Math.max(1, seq - random.nextInt(150)) : seq + 1;
      millis += random.nextInt(50) == 0 ? random.nextInt(2000) - 900 : 0;
      JsonBuffer out = new JsonBuffer(1).ascii('x');

      envelope.append(seq, millis, out);

      Matcher line = LINE.matcher(out.toString());
      assertThat(line.matches()).as(out.toString()).isTrue();
      assertThat(line.group(1)).isEqualTo(Long.toString(seq));
      assertThat(Instant.parse(line.group(3)).toEpochMilli()).isEqualTo(millis);
      UUID id = UUID.fromString(line.group(2));
      assertThat(id.getMostSignificantBits() >>> 12).isEqualTo(millis << 4 | 7);
      assertThat(id.variant()).isEqualTo(2);
      assertThat(ids.add(id)).isTrue();
    }
    assertThat(seq).isGreaterThan(10_000);
  }
}
