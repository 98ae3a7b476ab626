package dev.auditknot.trail.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.read.FieldPath;
import dev.auditknot.trail.read.JsonValue;
import dev.auditknot.trail.read.Match;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordParser;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One record. Fields are named as in docs/trail-format.md, with a dot to step into an object:
 * {@code actor.id}, {@code detail.amount}. A record is immutable, and parses only what is asked.
 */
public final class TrailRecord {
  final Match match;

  TrailRecord(Match match) {
    this.match = match;
  }

  /**
   * Reads a stored line, without its line end. Nothing about its chain is checked.
   *
   * @throws IOException with the reason, if the line is no record
   */
  public static TrailRecord parse(byte[] line) throws IOException {
    RecordHead head = RecordParser.parse(line);
    return new TrailRecord(
        new Match(head.stream(), head.seq(), head.timestampMillis(), head.line()));
  }

  public String stream() {
    return match.stream();
  }

  public long seq() {
    return match.seq();
  }

  /** The field {@code ts}. */
  public Instant time() {
    return Instant.ofEpochMilli(match.timestampMillis());
  }

  public String service() {
    return requireNonNull(text("service"));
  }

  public String action() {
    return requireNonNull(text("action"));
  }

  public String outcome() {
    return requireNonNull(text("outcome"));
  }

  /** Whether this is one of the agent's own records. */
  public boolean isSystem() {
    return action().startsWith(SystemAction.PREFIX);
  }

  /**
   * Whether this is what is left of an erased record. The fields {@code erased.at} and {@code
   * erased.reason} say when and why.
   */
  public boolean isErased() {
    return RecordHead.isErased(match.line());
  }

  /** A string's text, or any other value's JSON as it is stored; null if there is no such field. */
  public @Nullable String text(String field) {
    int at = new FieldPath(field).find(match.line());
    return at < 0 ? null : JsonValue.text(match.line(), at);
  }

  /** A String, Long, Double, Boolean, List or Map; null if the field is null or is not there. */
  public @Nullable Object value(String field) {
    int at = new FieldPath(field).find(match.line());
    return at < 0 ? null : JsonValue.read(match.line(), at);
  }

  /** The field {@code changes}; empty if there is none. */
  public List<FieldChange> changes() {
    int at = new FieldPath("changes").find(match.line());
    return at < 0 ? List.of() : FieldChange.listAt(match.line(), at);
  }

  /** All fields in their order, parsed anew, with values as {@link #value} gives them. */
  @SuppressWarnings("unchecked") // A record is an object, and names are strings.
  public Map<String, Object> fields() {
    return (Map<String, Object>) requireNonNull(JsonValue.read(match.line(), 0));
  }

  /** A copy of the stored line, without its line end. */
  public byte[] bytes() {
    return match.line().clone();
  }

  /** The stored line, without its line end. */
  @Override
  public String toString() {
    return new String(match.line(), UTF_8);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TrailRecord record && Arrays.equals(match.line(), record.match.line());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(match.line());
  }
}
