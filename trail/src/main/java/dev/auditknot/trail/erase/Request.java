package dev.auditknot.trail.erase;

import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.SigningKey;
import dev.auditknot.trail.format.Timestamps;
import dev.auditknot.trail.format.VerifyingKey;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.write.Details;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Erases a person, or records by their place, with the erasure key in hand. */
public final class Request implements Choice {
  private final Subject subject;
  private final boolean mentions;
  private final Map<String, Set<Long>> places;
  private final long[] seqs;
  private final @Nullable Authority authority;

  /** Who erases, when and why. */
  public record Authority(SigningKey key, long millis, String reason) {}

  /**
   * @param mentions whether an identifier inside a longer text is enough
   * @param authority null where nothing is to be changed
   */
  public Request(
      Subject subject,
      boolean mentions,
      Map<String, Set<Long>> places,
      @Nullable Authority authority) {
    this.subject = subject;
    this.mentions = mentions;
    this.places = places;
    this.authority = authority;
    seqs = places.values().stream().flatMap(Set::stream).mapToLong(seq -> seq).sorted().toArray();
  }

  @Override
  public boolean mayTake(RecordScanner record) {
    return subject.mayBeIn(record) || Arrays.binarySearch(seqs, record.seq()) >= 0;
  }

  @Override
  public boolean takes(RecordHead head) throws IOException {
    if (!head.isErasable()) {
      return false;
    }
    TrailRecord record = TrailRecord.parse(head.line());
    // A mention is enough in the ids that an erased line kept, and in a reader's recorded filter.
    boolean loosely = mentions || head.erased() || record.isSystem();
    return (!head.erased() && isPlaced(head))
        || (!record.isSystem() && subject.roles(record).any())
        || (loosely && subject.isMentionedIn(record));
  }

  @Override
  public byte[] erasedLine(RecordHead head) throws IOException {
    Authority by = requireNonNull(authority);
    TrailRecord old = TrailRecord.parse(head.line());
    Map<String, Object> line = Details.of("audit", true, "v", Format.ERASED_VERSION);
    line.putAll(Details.of("stream", head.stream(), "seq", head.seq(), "event_id", Format.NIL_ID));
    for (String name : List.of("ts", "service", "action", "outcome")) {
      line.put(name, requireNonNull(old.text(name)));
    }
    line.put("actor", actor(old));
    keep(line, "tenant", old.text("tenant"));
    if (old.text("resource") != null) {
      line.put("resource", typeAndId(old, "resource"));
    }
    // Without these two, a report would count a strict call twice, or misstate its fate.
    if (old.value("pending_seq") instanceof Long pendingSeq) {
      line.put("pending_seq", pendingSeq);
    }
    keep(line, "transaction", old.text("transaction"));
    line.put(
        "erased",
        Details.of(
            "hash", head.hash(), "at", Timestamps.format(by.millis()), "reason", by.reason()));
    line.put("prev_hash", head.prevHash());
    JsonBuffer json = new JsonBuffer(1024).value(line);
    by.key().signLine(json);
    return json.toByteArray();
  }

  @Override
  public List<VerifyingKey> keys() {
    return authority == null ? List.of() : List.of(authority.key().verifying());
  }

  @Override
  public Map<String, Set<Long>> places() {
    return places;
  }

  private boolean isPlaced(RecordHead record) {
    return places.entrySet().stream()
        .anyMatch(
            place ->
                record.stream().startsWith(place.getKey())
                    && place.getValue().contains(record.seq()));
  }

  private Map<String, Object> actor(TrailRecord old) {
    Map<String, Object> actor = typeAndId(old, "actor");
    // Whoever has the subject's label is the subject, under whatever id.
    if (subject.isMentionedIn(old.text("actor.label"))) {
      actor.remove("id");
    }
    if (old.text("actor.impersonator") != null) {
      actor.put("impersonator", typeAndId(old, "actor.impersonator"));
    }
    return actor;
  }

  private Map<String, Object> typeAndId(TrailRecord old, String field) {
    Map<String, Object> kept = new LinkedHashMap<>();
    Optional.ofNullable(old.text(field + ".type")).ifPresent(type -> kept.put("type", type));
    keep(kept, "id", old.text(field + ".id"));
    return kept;
  }

  private void keep(Map<String, Object> kept, String name, @Nullable String value) {
    if (value != null && !subject.isMentionedIn(value)) {
      kept.put(name, value);
    }
  }
}
