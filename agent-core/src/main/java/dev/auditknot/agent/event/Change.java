package dev.auditknot.agent.event;

import dev.auditknot.agent.value.Cut;
import dev.auditknot.agent.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * What became of one field. Both sides are snapshots, or {@link Snapshots#ABSENT} if not known.
 *
 * @param before the old value, or the elements that were removed
 * @param after the new value, or the elements that were added
 */
public record Change(String field, Form form, @Nullable Object before, @Nullable Object after) {
  /** What the two sides mean. */
  public enum Form {
    VALUES,
    ELEMENTS,
    REDACTED
  }

  private static final int OWN_BYTES = 56;

  /** If either side is redacted, so is the change. */
  public static Change of(String field, @Nullable Object old, @Nullable Object now) {
    return Snapshots.REDACTED.equals(old) || Snapshots.REDACTED.equals(now)
        ? redacted(field)
        : new Change(field, Form.VALUES, old, now);
  }

  public static Change ofElements(String field, @Nullable Object removed, @Nullable Object added) {
    return new Change(field, Form.ELEMENTS, removed, added);
  }

  /** Says only that the field has changed. */
  public static Change named(String field) {
    return new Change(field, Form.VALUES, Snapshots.ABSENT, Snapshots.ABSENT);
  }

  public static Change redacted(String field) {
    return new Change(field, Form.REDACTED, Snapshots.ABSENT, Snapshots.ABSENT);
  }

  /** This change and a later one of the same field, as one. */
  Change then(Change later) {
    if (form == Form.REDACTED) {
      return this;
    }
    return form == Form.VALUES && later.form == form
        ? new Change(field, form, before, later.after)
        : later;
  }

  boolean isCut() {
    return before instanceof Cut || after instanceof Cut;
  }

  Change shortened(int maxChars) {
    return new Change(
        field, form, Snapshots.shorten(before, maxChars), Snapshots.shorten(after, maxChars));
  }

  int weightBytes() {
    return OWN_BYTES
        + Snapshots.weightBytes(field)
        + Snapshots.weightBytes(before)
        + Snapshots.weightBytes(after);
  }
}
