package dev.auditknot.agent.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.trail.query.FieldChange;
import dev.auditknot.trail.read.JsonValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one field, and from which record.
 *
 * @param json null where no value is known
 */
public record Value(
    @Nullable String json, Knowledge knowledge, long millis, String actor, Ref ref) {
  /** How well a value is known. */
  public enum Knowledge {
    RECORDED,
    /** It is the old value of the next change. */
    FOUND_LATER,
    CUT,
    /** Some elements of a collection whose beginning is not recorded. */
    PARTIAL,
    REDACTED,
    NOT_RECORDED,
    /** A change of it may or may not have taken effect. */
    IN_DOUBT
  }

  static Value of(@Nullable String json, Knowledge knowledge, Step step) {
    Entry entry = step.entry();
    return new Value(
        json, knowledge, entry.millis(), Entry.clip(Step.actorOf(entry.record())), entry.ref());
  }

  /**
   * The field's value after a change that took effect.
   *
   * @param sinceCreation whether all changes are known, so that a collection with none is empty
   */
  static Value after(@Nullable Value before, FieldChange change, Step step, boolean sinceCreation) {
    boolean cut = isCut(change, step);
    if (change.redacted()) {
      return of(null, Knowledge.REDACTED, step);
    } else if (change.newValue() != null) {
      return of(change.newValue(), cut ? Knowledge.CUT : Knowledge.RECORDED, step);
    } else if (change.added() == null || cut) {
      return of(null, Knowledge.NOT_RECORDED, step);
    }
    // With no list of what was removed, any element may be gone.
    Value base =
        change.removed() == null || before == null || before.knowledge == Knowledge.CUT
            ? null
            : before;
    List<String> elements = elements(base == null ? null : base.json);
    elements(change.removed()).forEach(elements::remove);
    elements.addAll(elements(change.added()));
    boolean whole =
        before == null ? sinceCreation : base != null && base.knowledge == Knowledge.RECORDED;
    return of(
        "[" + String.join(",", elements) + "]",
        whole ? Knowledge.RECORDED : Knowledge.PARTIAL,
        step);
  }

  static boolean isCut(FieldChange change, Step step) {
    return step.entry().texts("truncated").contains("changes." + change.field());
  }

  /** What the change found, if that cannot be this value; else null. */
  @Nullable String contradictedBy(FieldChange change, Step step) {
    if (json == null || knowledge != Knowledge.RECORDED || isCut(change, step)) {
      return null;
    }
    String old = change.oldValue();
    if (old != null) {
      return StoredValues.same(json, old) ? null : old;
    }
    List<String> strangers = elements(change.removed());
    strangers.removeAll(new HashSet<>(elements(json)));
    return strangers.isEmpty() ? null : "also [" + String.join(",", strangers) + "]";
  }

  static List<String> elements(@Nullable String list) {
    List<String> elements = new ArrayList<>();
    if (list != null) {
      byte[] bytes = list.getBytes(UTF_8);
      JsonValue.positions(bytes, 0).forEach(at -> elements.add(JsonValue.json(bytes, at)));
    }
    return elements;
  }
}
