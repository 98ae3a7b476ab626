package dev.auditknot.agent.report.gather;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.query.FieldChange;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.read.JsonValue;
import dev.auditknot.trail.read.RecordHead;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record, with the fields that every part asks for read once. Any other field may be absent or of
 * the wrong type.
 *
 * @param system null for an application's record, and for an action of a later version
 */
public record Entry(
    TrailRecord record, Ref ref, long millis, String action, @Nullable SystemAction system) {
  private static final int MAX_ID_CHARS = 128;
  private static final int HASH_DIGITS = 12;

  public static Entry of(TrailRecord record) {
    String action = record.action();
    Ref ref = new Ref(record.stream(), record.seq());
    return new Entry(record, ref, record.time().toEpochMilli(), action, SystemAction.of(action));
  }

  /** Bounds a text that is kept in memory. Texts that differ still do. */
  public static String clip(String text, int maxChars) {
    if (text.length() <= maxChars) {
      return text;
    }
    String hash = Sha256.hexOf(text.getBytes(UTF_8)).substring(0, HASH_DIGITS);
    int end = Character.isHighSurrogate(text.charAt(maxChars - 1)) ? maxChars - 1 : maxChars;
    return text.substring(0, end) + "… [cut, " + hash + "]";
  }

  public static String clip(String text) {
    return clip(text, MAX_ID_CHARS);
  }

  public boolean isSystem() {
    return action.startsWith(SystemAction.PREFIX);
  }

  /** Whether it is of the log that readers or collectors keep, and so of no application. */
  public boolean isOfLog() {
    return isSystem() && RecordHead.isLogService(service());
  }

  public String service() {
    return record.service();
  }

  public String outcome() {
    return record.outcome();
  }

  public @Nullable String text(String field) {
    return record.text(field);
  }

  public @Nullable String clipped(String field) {
    String text = text(field);
    return text == null ? null : clip(text);
  }

  /** 0 if the field is no whole number. */
  public long number(String field) {
    String text = text(field);
    try {
      return text == null ? 0 : Long.parseLong(text);
    } catch (NumberFormatException e) {
      return 0;
    }
  }

  /** The record's own time if the field holds none. */
  public long time(String field) {
    try {
      return Instant.parse(String.valueOf(text(field))).toEpochMilli();
    } catch (DateTimeParseException | ArithmeticException e) {
      return millis;
    }
  }

  public List<String> texts(String field) {
    return record.value(field) instanceof List<?> list
        ? list.stream().map(String::valueOf).toList()
        : List.of();
  }

  public Map<String, @Nullable Object> members(String field) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    if (record.value(field) instanceof Map<?, ?> map) {
      map.forEach(
          (name, value) -> members.put(name.toString(), exactField(field + "." + name, value)));
    }
    return members;
  }

  /** Each side of each change, under a name such as {@code city.old}. */
  public Map<String, @Nullable Object> changes() {
    Map<String, @Nullable Object> sides = new LinkedHashMap<>();
    for (FieldChange change : record.changes()) {
      change
          .sides()
          .forEach(
              (side, json) ->
                  sides.put(
                      change.field() + "." + side,
                      exact(JsonValue.read(json.getBytes(UTF_8), 0), json)));
      if (change.sides().isEmpty()) {
        sides.put(change.field() + ".changed", true);
      }
    }
    return sides;
  }

  private @Nullable Object exactField(String field, @Nullable Object value) {
    return exact(value, value instanceof Double || value instanceof List ? text(field) : null);
  }

  /** A double would round an amount of money, or a long id. */
  private static @Nullable Object exact(@Nullable Object value, @Nullable String stored) {
    if (stored == null) {
      return value;
    }
    if (!(value instanceof List<?> list)) {
      return exactNumber(value, stored);
    }
    List<String> texts = JsonValue.elements(stored.getBytes(UTF_8), 0);
    List<@Nullable Object> elements = new ArrayList<>(list);
    for (int i = 0; i < Math.min(elements.size(), texts.size()); i++) {
      elements.set(i, exactNumber(elements.get(i), texts.get(i)));
    }
    return elements;
  }

  private static @Nullable Object exactNumber(@Nullable Object value, String stored) {
    try {
      return value instanceof Double ? new BigDecimal(stored) : value;
    } catch (NumberFormatException e) {
      return value;
    }
  }
}
