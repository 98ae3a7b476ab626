package dev.auditknot.agent.event;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.trail.format.Format;
import dev.auditknot.trail.format.JsonBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A call, or an event from the facade, as the ring carries it.
 *
 * @param durationMicros negative where there is none
 * @param pendingSeq 0 where there is none
 * @param values snapshots in the template's slots; nobody changes the array
 * @param added takes the place of the template's details of the same names
 */
public record CallEvent(
    Template template,
    long timestampMillis,
    long durationMicros,
    long pendingSeq,
    Ending ending,
    Context context,
    @Nullable Object[] values,
    Details added)
    implements Event {
  public static final long NO_DURATION = -1;

  private static final int OWN_BYTES = 80;

  /** Below this, cutting values saves less than naming them in {@code truncated} costs. */
  private static final int MIN_CUT_CHARS = 32;

  /** An event that happens now and takes no time, for a template with no method. */
  public static CallEvent of(
      Template template,
      Ending ending,
      Context context,
      @Nullable Object resourceId,
      Details details) {
    @Nullable Object[] values = {resourceId};
    return new CallEvent(
        template, System.currentTimeMillis(), NO_DURATION, 0, ending, context, values, details);
  }

  /** The shared constants weigh nothing, so the usual call does not even look at them. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public int weightBytes() {
    return OWN_BYTES
        + template.weightBytes
        + (ending == Ending.SUCCESS ? 0 : ending.weightBytes())
        + (context == Context.EMPTY ? 0 : context.weightBytes())
        + Snapshots.weightBytes(values)
        + (added == Details.NONE ? 0 : added.weightBytes());
  }

  /** Where the line is too long, the longest values are cut until it fits; at worst all go. */
  @Override
  public void writeFields(JsonBuffer out) {
    int start = out.length();
    CallEvent fitted = this;
    int maxChars = Format.MAX_BODY_BYTES;
    while (!EventJson.write(fitted, out)) {
      out.truncate(start);
      maxChars = maxChars * 3 / 4;
      if (maxChars < MIN_CUT_CHARS) {
        EventJson.write(withoutDetails(), out);
        return;
      }
      fitted = shortened(maxChars);
    }
  }

  /** The outcome of the strict call whose pending record this is, had it been refused. */
  public CallEvent refused(long seq) {
    return new CallEvent(
        template, timestampMillis, NO_DURATION, seq, Ending.REFUSED, context, values, added);
  }

  public CallEvent withEnding(Ending other) {
    return new CallEvent(
        template, timestampMillis, durationMicros, pendingSeq, other, context, values, added);
  }

  public CallEvent withAdded(Details other) {
    return with(values, other);
  }

  public CallEvent withChanges(Changes other) {
    return with(values, added.with(other));
  }

  public CallEvent withContext(Context other) {
    return new CallEvent(
        template, timestampMillis, durationMicros, pendingSeq, ending, other, values, added);
  }

  /** The actor and the tenant that the call itself names, for the calls inside it. */
  public Context asScope() {
    Object id = slot(template.actorSlot);
    Actor actor =
        id == null || provenActor() != null ? null : new Actor(Actor.USER, id, null, null);
    return new Context(actor, slot(template.tenantSlot), null, null, null, false);
  }

  /** The context's, whatever the call takes its actor to be. */
  @Nullable Actor impersonator() {
    Actor actor = context.actor();
    return actor == null ? null : actor.impersonator();
  }

  Object actorType() {
    Actor actor = context.actor();
    return slot(template.actorSlot) != null ? "user" : actor == null ? "anonymous" : actor.type();
  }

  @Nullable Object actorId() {
    Object own = slot(template.actorSlot);
    Actor actor = context.actor();
    return own == null && actor != null ? actor.id() : own;
  }

  /** The context's actor, unless the call names another: its proof and scopes are not theirs. */
  @Nullable Actor provenActor() {
    Actor actor = context.actor();
    return actor != null && Objects.equals(actor.id(), actorId()) ? actor : null;
  }

  @Nullable Object tenant() {
    Object own = slot(template.tenantSlot);
    return own == null ? context.tenant() : own;
  }

  @Nullable Object resourceId() {
    return slot(template.resourceIdSlot);
  }

  /** Whether the template's detail in this slot is written. */
  boolean hasDetail(int slot) {
    return values[slot] != Snapshots.ABSENT && added.indexOf(template.detailNames[slot]) < 0;
  }

  private @Nullable Object slot(int slot) {
    return slot < 0 || values[slot] == Snapshots.ABSENT ? null : values[slot];
  }

  private CallEvent shortened(int maxChars) {
    @Nullable Object[] own = shorten(values, template.detailNames.length, maxChars);
    @Nullable Object[] more = shorten(added.values(), added.names().length, maxChars);
    return with(
        own,
        new Details(added.names(), more, added.incomplete(), added.changes().shortened(maxChars)));
  }

  private CallEvent withoutDetails() {
    @Nullable Object[] ids = values.clone();
    Arrays.fill(ids, 0, template.detailNames.length, Snapshots.ABSENT);
    boolean hadDetails = template.detailNames.length + added.names().length > 0;
    Changes changes = added.changes().list.isEmpty() ? added.changes() : Changes.LEFT_OUT;
    return with(ids, new Details(new String[0], new Object[0], hadDetails, changes));
  }

  private CallEvent with(@Nullable Object[] own, Details more) {
    return new CallEvent(
        template, timestampMillis, durationMicros, pendingSeq, ending, context, own, more);
  }

  private static @Nullable Object[] shorten(@Nullable Object[] snapshots, int count, int maxChars) {
    @Nullable Object[] shorter = snapshots.clone();
    for (int i = 0; i < count; i++) {
      shorter[i] = Snapshots.shorten(snapshots[i], maxChars);
    }
    return shorter;
  }
}
