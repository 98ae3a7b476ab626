package dev.auditknot.trail.erase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.Decoding;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordParser;
import dev.auditknot.trail.read.RecordScanner;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Erased lines from an earlier run, to put into another copy of the trail. It needs no secret. */
public final class Receipt implements Choice {
  private static final String ADVICE = "; give the file that erase wrote with --out";
  private static final List<String> KEPT_IDS =
      List.of("actor.id", "actor.impersonator.id", "resource.id", "tenant");

  /** By the hash of the line that each replaces. */
  private final Map<String, List<RecordHead>> lines;

  private final Set<VerifyingKey> signers;
  private final long[] seqs;

  private Receipt(Map<String, List<RecordHead>> lines, Set<VerifyingKey> signers) {
    this.lines = lines;
    this.signers = signers;
    seqs = lines.values().stream().mapToLong(same -> same.get(0).seq()).sorted().toArray();
  }

  /** Reads a receipt in any encoding. Each line must be signed by one of the keys. */
  public static Receipt read(Path file, List<VerifyingKey> keys) throws IOException {
    Map<String, List<RecordHead>> lines = new HashMap<>();
    Set<VerifyingKey> signers = new HashSet<>();
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(Decoding.loose(Files.newInputStream(file)), UTF_8))) {
      long number = 0;
      for (String text = in.readLine(); text != null; text = in.readLine()) {
        number++;
        byte[] line = text.replaceFirst("^\ufeff", "").strip().getBytes(UTF_8);
        if (line.length > 0) {
          String where = file + ", line " + number;
          RecordHead record = parse(line, where);
          signers.add(signer(record, keys, where));
          lines.computeIfAbsent(record.hash(), hash -> new ArrayList<>(1)).add(record);
        }
      }
    }
    if (lines.isEmpty()) {
      throw new IOException(file + " is empty" + ADVICE);
    }
    return new Receipt(lines, signers);
  }

  public int size() {
    return lines.size();
  }

  @Override
  public boolean mayTake(RecordScanner record) {
    return Arrays.binarySearch(seqs, record.seq()) >= 0;
  }

  @Override
  public boolean takes(RecordHead record) throws IOException {
    return replacement(record) != null;
  }

  @Override
  public byte[] erasedLine(RecordHead record) throws IOException {
    return requireNonNull(replacement(record)).line();
  }

  @Override
  public List<VerifyingKey> keys() {
    return List.copyOf(signers);
  }

  @Override
  public Map<String, Set<Long>> places() {
    return Map.of();
  }

  boolean has(RecordHead record) {
    return lines.containsKey(record.hash());
  }

  /** Whether the receipt erases an id that this erased line has, and could not be applied to it. */
  boolean isAtOddsWith(RecordHead record) throws IOException {
    for (RecordHead line : lines.getOrDefault(record.hash(), List.of())) {
      if (!keptIds(line).containsAll(keptIds(record))) {
        return true;
      }
    }
    return false;
  }

  /** A line may be erased again for another person. An older receipt must not undo that. */
  private @Nullable RecordHead replacement(RecordHead record) throws IOException {
    RecordHead best = null;
    for (RecordHead line : lines.getOrDefault(record.hash(), List.of())) {
      RecordHead current = best == null ? record : best;
      if (record.isErasable()
          && line.stream().equals(record.stream())
          && line.seq() == record.seq()
          && line.timestampMillis() == record.timestampMillis()
          && line.prevHash().equals(record.prevHash())
          && (!current.erased() || keepsLess(line, current))) {
        best = line;
      }
    }
    return best;
  }

  private static boolean keepsLess(RecordHead line, RecordHead other) throws IOException {
    List<String> kept = keptIds(line);
    return keptIds(other).containsAll(kept) && !kept.equals(keptIds(other));
  }

  private static List<String> keptIds(RecordHead line) throws IOException {
    TrailRecord record = TrailRecord.parse(line.line());
    return KEPT_IDS.stream().filter(field -> record.text(field) != null).toList();
  }

  private static RecordHead parse(byte[] line, String where) throws IOException {
    RecordHead record;
    try {
      record = RecordParser.parse(line);
    } catch (MalformedTrailException e) {
      throw new IOException(where + ": " + e.getMessage() + ADVICE, e);
    }
    if (!record.erased() || !record.isErasable()) {
      throw new IOException(where + " is no erased line" + ADVICE);
    }
    return record;
  }

  private static VerifyingKey signer(RecordHead record, List<VerifyingKey> keys, String where)
      throws IOException {
    return keys.stream()
        .filter(record::isErasedBy)
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    where
                        + " was changed, or is signed by another key; give --erasure-key with the public half of the key that made the receipt"));
  }
}
