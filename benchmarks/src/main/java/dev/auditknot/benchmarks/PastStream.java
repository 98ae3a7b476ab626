package dev.auditknot.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.Timestamps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.UUID;

/**
 * Writes a stream as the agent would have over past days: a key every 15 minutes, a segment a day.
 */
final class PastStream {
  static final int KEYS_A_DAY = 96;
  static final int RECORDS_A_KEY = 10;
  static final long KEY_MILLIS = 15 * 60_000;

  private final Path directory;
  private final String id;
  private final StringBuilder segment = new StringBuilder();
  private final StringBuilder keys = new StringBuilder();
  private SigningKey.Pair key = SigningKey.generate();
  private String hash = Format.FIRST_PREV_HASH;
  private long seq;
  private long firstSeq = 1;
  private long millis;
  private long segmentMillis;

  private PastStream(Path trail, long startMillis) throws IOException {
    id = key.verifying().streamId();
    directory = Files.createDirectories(trail.resolve(id));
    millis = startMillis;
    segmentMillis = startMillis;
  }

  /** The last of its key changes is the stop record. */
  static void write(Path trail, long startMillis, int keyChanges) throws IOException {
    PastStream stream = new PastStream(trail, startMillis);
    stream.signed("start", "\"key\":\"" + stream.key.verifying().base64() + "\"");
    for (int change = 1; change <= keyChanges; change++) {
      stream.work();
      if (change == keyChanges) {
        stream.changeKey("stop", "");
      } else if (change % KEYS_A_DAY == 0) {
        stream.rotate();
      } else {
        stream.changeKey("checkpoint", "");
      }
    }
    Files.writeString(
        stream.directory.resolve(SegmentName.plain(stream.firstSeq).fileName()), stream.segment);
    Files.writeString(stream.directory.resolve(Format.KEYS_FILE), stream.keys);
  }

  private void work() {
    for (int i = 0; i < RECORDS_A_KEY; i++) {
      add(
          line(
              "account.transfer",
              "{\"type\":\"user\",\"id\":\"user-" + i + "\"}",
              "\"amount\":" + seq));
      millis += KEY_MILLIS / RECORDS_A_KEY;
    }
  }

  private void rotate() throws IOException {
    changeKey(
        "checkpoint",
        "\"segment\":{\"first_seq\":%d,\"min_ts\":\"%s\",\"max_ts\":\"%s\",\"pruned_through\":0},"
            .formatted(firstSeq, Timestamps.format(segmentMillis), Timestamps.format(millis - 1)));
    SegmentName name = new SegmentName(firstSeq, SegmentName.Form.COMPRESSED);
    byte[] sealed = Zstd.compress(segment.toString().getBytes(UTF_8));
    Files.write(directory.resolve(name.fileName()), sealed);
    Files.writeString(
        directory.resolve(name.checksumFileName()),
        Sha256.hexOf(sealed) + "  " + name.fileName() + "\n");
    segment.setLength(0);
    firstSeq = seq + 1;
    segmentMillis = millis;
  }

  private void changeKey(String action, String detail) {
    SigningKey.Pair next = SigningKey.generate();
    signed(action, detail + "\"next_key\":\"" + next.verifying().base64() + "\"");
    key = next;
  }

  private void signed(String action, String detail) {
    String line = line("auditknot." + action, "{\"type\":\"system\"}", detail);
    String signature = Base64.getEncoder().encodeToString(key.signing().sign(line.getBytes(UTF_8)));
    String whole = line.substring(0, line.length() - 1) + ",\"sig\":\"" + signature + "\"}";
    add(whole);
    keys.append(whole).append('\n');
  }

  private String line(String action, String actor, String detail) {
    return ("{\"audit\":true,\"v\":1,\"stream\":\"%s\",\"seq\":%d,\"event_id\":\"%s\",\"ts\":\"%s\",\"service\":\"bank\","
            + "\"action\":\"%s\",\"outcome\":\"success\",\"actor\":%s,\"detail\":{%s},\"prev_hash\":\"%s\"}")
        .formatted(
            id,
            seq + 1,
            new UUID(millis, seq),
            Timestamps.format(millis),
            action,
            actor,
            detail,
            hash);
  }

  private void add(String line) {
    segment.append(line).append('\n');
    hash = Sha256.hexOf(line.getBytes(UTF_8));
    seq++;
  }
}
