package dev.auditknot.it.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.Signature;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.UUID;

/** Writes a stream from the format's description alone, with any times and any text. */
final class GeneratedStream implements Closeable {
  private static final DateTimeFormatter TS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);
  private static final long CHECKPOINT_MILLIS = 59 * 60_000;

  final Path directory;
  private final String id;
  private final String service;
  private final MessageDigest digest = MessageDigest.getInstance("SHA-256");
  private KeyPair key = newKey();
  private OutputStream segment;
  private String hash = "0".repeat(64);
  private long seq;
  private long firstSeq;
  private long signedMillis;
  private long minMillis;
  private long maxMillis;

  GeneratedStream(Path trail, String service, long millis) throws Exception {
    this.service = service;
    id = HexFormat.of().formatHex(digest.digest(raw(key)), 0, 16);
    directory = Files.createDirectories(trail.resolve(id));
    begin();
    keep(signed(millis, "start", "\"key\":\"" + base64(raw(key)) + "\""));
  }

  /** The fields are JSON, from {@code action} up to {@code prev_hash}. */
  void add(long millis, String fields) throws Exception {
    if (millis - signedMillis > CHECKPOINT_MILLIS) {
      signed(millis, "checkpoint", "");
    }
    write(line(millis, fields), millis);
  }

  /** Seals the segment. */
  void rotate() throws Exception {
    KeyPair next = newKey();
    String detail =
        "\"next_key\":\"%s\",\"segment\":{\"first_seq\":%d,\"min_ts\":\"%s\",\"max_ts\":\"%s\"}"
            .formatted(base64(raw(next)), firstSeq, ts(minMillis), ts(maxMillis));
    keep(signed(maxMillis, "checkpoint", detail));
    key = next;
    segment.close();
    Path sealed = Path.of(plain() + ".zst");
    try (OutputStream out = new ZstdOutputStream(Files.newOutputStream(sealed), 1)) {
      Files.copy(plain(), out);
    }
    String sum = HexFormat.of().formatHex(digest.digest(Files.readAllBytes(sealed)));
    Files.writeString(Path.of(sealed + ".sha256"), sum + "  " + sealed.getFileName() + "\n");
    Files.delete(plain());
    begin();
  }

  @Override
  public void close() throws IOException {
    segment.close();
  }

  private void begin() throws IOException {
    firstSeq = seq + 1;
    minMillis = Long.MAX_VALUE;
    maxMillis = Long.MIN_VALUE;
    segment = new BufferedOutputStream(Files.newOutputStream(plain()), 64 * 1024);
  }

  private Path plain() {
    return directory.resolve("%016d.jsonl".formatted(firstSeq));
  }

  private String signed(long millis, String action, String detail) throws Exception {
    String line =
        line(
            millis,
            ("\"action\":\"auditknot.%s\",\"outcome\":\"success\",\"actor\":{\"type\":\"system\"},"
                    + "\"detail\":{%s}")
                .formatted(action, detail));
    Signature signer = Signature.getInstance("Ed25519");
    signer.initSign(key.getPrivate());
    signer.update(line.getBytes(UTF_8));
    String whole =
        line.substring(0, line.length() - 1) + ",\"sig\":\"" + base64(signer.sign()) + "\"}";
    signedMillis = millis;
    write(whole, millis);
    return whole;
  }

  private String line(long millis, String fields) {
    return "{\"audit\":true,\"v\":1,\"stream\":\""
        + id
        + "\",\"seq\":"
        + (seq + 1)
        + ",\"event_id\":\""
        + new UUID(id.hashCode(), seq)
        + "\",\"ts\":\""
        + ts(millis)
        + "\",\"service\":\""
        + service
        + "\","
        + fields
        + ",\"prev_hash\":\""
        + hash
        + "\"}";
  }

  private void write(String line, long millis) throws IOException {
    byte[] bytes = line.getBytes(UTF_8);
    segment.write(bytes);
    segment.write('\n');
    hash = HexFormat.of().formatHex(digest.digest(bytes));
    seq++;
    minMillis = Math.min(minMillis, millis);
    maxMillis = Math.max(maxMillis, millis);
  }

  private void keep(String line) throws IOException {
    Files.writeString(
        directory.resolve("keys.jsonl"),
        line + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  private static KeyPair newKey() throws GeneralSecurityException {
    return KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
  }

  private static byte[] raw(KeyPair pair) {
    byte[] der = pair.getPublic().getEncoded();
    return Arrays.copyOfRange(der, der.length - 32, der.length);
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  private static String ts(long millis) {
    return TS.format(Instant.ofEpochMilli(millis));
  }
}
