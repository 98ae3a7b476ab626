package dev.auditknot.it.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.Signature;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Writes a signed stream at made-up times, with none of the product's code. */
final class Scribe {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final DateTimeFormatter TS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'").withZone(ZoneOffset.UTC);

  final String id;
  private final Path directory;
  private final String service;
  private final KeyPair key;
  private final byte[] rawKey;
  private final StringBuilder unwritten = new StringBuilder();
  private Instant now = Instant.EPOCH;
  private Instant signedAt = Instant.EPOCH;
  private long seq;
  private long segment = 1;
  private String hash = "0".repeat(64);

  Scribe(Path trail, String service) throws Exception {
    this.service = service;
    key = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    byte[] encoded = key.getPublic().getEncoded();
    rawKey = Arrays.copyOfRange(encoded, encoded.length - 32, encoded.length);
    id = sha256(rawKey).substring(0, 32);
    directory = Files.createDirectories(trail.resolve(id));
  }

  /** An object of names and values in turn. */
  static Map<String, Object> of(Object... members) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < members.length; i += 2) {
      map.put((String) members[i], members[i + 1]);
    }
    return map;
  }

  static Map<String, Object> user(String id) {
    return of("type", "user", "id", id);
  }

  /** Sets the clock to a day and minute of March 2026, such as {@code 02T09:30}. */
  Scribe at(String time) {
    return at(Instant.parse("2026-03-" + time + ":00Z"));
  }

  Scribe at(Instant time) {
    now = time;
    return this;
  }

  long seq() {
    return seq;
  }

  Scribe start(String configHash, Object... more) throws Exception {
    Map<String, Object> detail = of("host", "app-1", "version", "1.0.0", "config_hash", configHash);
    detail.putAll(of(more));
    if (seq == 0) {
      detail.put("key", Base64.getEncoder().encodeToString(rawKey));
    }
    signed("start", detail);
    if (seq == 1) {
      Files.writeString(directory.resolve("keys.jsonl"), unwritten);
    }
    return this;
  }

  Scribe stop(String... unmatchedRules) throws Exception {
    return signed("stop", of("unmatched_rules", unmatchedRules));
  }

  Scribe checkpoint() throws Exception {
    return signed("checkpoint", of());
  }

  Scribe system(String action, String outcome, Object... detail) throws Exception {
    return event("auditknot." + action, outcome, of("type", "system"), "detail", of(detail));
  }

  Scribe event(String action, String outcome, Map<String, Object> actor, Object... more)
      throws Exception {
    if (now.isAfter(signedAt.plus(Duration.ofHours(1)))) {
      checkpoint();
    }
    return append(line(action, outcome, actor, of(more)));
  }

  /** Deletes all records so far, under a retention record. */
  Scribe prune() throws Exception {
    unwritten.setLength(0);
    Files.deleteIfExists(file());
    segment = seq + 1;
    return signed("retention", of("through_seq", seq, "through_hash", hash));
  }

  Path save() throws IOException {
    Files.writeString(file(), unwritten, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    unwritten.setLength(0);
    return file();
  }

  /** The newest record as an anchor would have it, if one more is written. */
  String nextAnchor() throws IOException {
    return JSON.writeValueAsString(of("stream", id, "seq", seq + 1, "prev_hash", hash));
  }

  private Path file() {
    return directory.resolve(String.format(Locale.ROOT, "%016d.jsonl", segment));
  }

  private Scribe signed(String action, Map<String, Object> detail) throws Exception {
    String line =
        line("auditknot." + action, "success", of("type", "system"), of("detail", detail));
    Signature signer = Signature.getInstance("Ed25519");
    signer.initSign(key.getPrivate());
    signer.update(line.getBytes(UTF_8));
    signedAt = now;
    String sig = Base64.getEncoder().encodeToString(signer.sign());
    return append(line.substring(0, line.length() - 1) + ",\"sig\":\"" + sig + "\"}");
  }

  private String line(String action, String outcome, Object actor, Map<String, Object> more)
      throws IOException {
    Map<String, Object> record = of("audit", true, "v", 1, "stream", id, "seq", seq + 1);
    record.putAll(of("event_id", "019ca8a1-28e0-7000-8f55-ff16f66f4336", "ts", TS.format(now)));
    record.putAll(of("service", service, "action", action, "outcome", outcome, "actor", actor));
    record.putAll(more);
    record.put("prev_hash", hash);
    return JSON.writeValueAsString(record);
  }

  private Scribe append(String line) throws Exception {
    seq++;
    hash = sha256(line.getBytes(UTF_8));
    unwritten.append(line).append('\n');
    if (unwritten.length() > 1 << 20) {
      save();
    }
    return this;
  }

  private static String sha256(byte[] bytes) throws Exception {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }
}
