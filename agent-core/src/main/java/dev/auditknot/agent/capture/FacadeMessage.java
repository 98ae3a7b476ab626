package dev.auditknot.agent.capture;

import dev.auditknot.Delivery;
import dev.auditknot.Outcome;
import dev.auditknot.Redaction;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Change;
import dev.auditknot.agent.event.Changes;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.value.Texts;
import dev.auditknot.agent.value.Values;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields that the API sends, by name. Those of a newer API that are not known are ignored. */
record FacadeMessage(Map<String, ?> fields, Values values) {
  private static final String DETAIL = "detail.";
  private static final String REDACT = "redact.";
  private static final String OLD = "change.old.";
  private static final String NEW = "change.new.";
  private static final String REDACT_CHANGE = "change.redact.";

  Context context() {
    Actor actor = actor("actor.");
    Actor impersonator = actor("actor.impersonator.");
    if (impersonator != null) {
      actor =
          (actor == null ? new Actor(Actor.ANONYMOUS, null, null, null) : actor)
              .impersonatedBy(impersonator);
    }
    return new Context(actor, id("tenant"), id("correlation_id"), null, null, false);
  }

  CallEvent event(Context scope) {
    Details details = Details.NONE;
    for (String key : fields.keySet()) {
      if (key.startsWith(DETAIL)) {
        details = details.with(nameIn(key), detail(key));
      }
    }
    String kind = text("error.kind");
    Outcome unstated = kind == null ? Outcome.SUCCESS : Outcome.FAILURE;
    return CallEvent.of(
            new Template(
                Objects.requireNonNullElse(text("action"), "unnamed"), text("resource.type")),
            Ending.of(Objects.requireNonNullElse(outcome(), unstated), kind),
            context().within(scope),
            id("resource.id"),
            details)
        .withChanges(changes());
  }

  void addTo(Additions additions) {
    for (String key : fields.keySet()) {
      if (key.startsWith(DETAIL)) {
        additions.detail(nameIn(key), detail(key));
      }
    }
    additions.change(changes());
    Outcome outcome = outcome();
    if (outcome != null) {
      additions.outcome(outcome);
    }
  }

  Delivery delivery(Delivery byDefault) {
    Delivery given = constant("delivery", Delivery.DURABLE);
    return given == null || given == Delivery.DEFAULT ? byDefault : given;
  }

  private @Nullable Actor actor(String prefix) {
    Object id = values.actorId(fields.get(prefix + "id"));
    String type = text(prefix + "type");
    return type == null && id == null
        ? null
        : new Actor(type == null ? Actor.USER : Texts.name(type), id, null, null);
  }

  private @Nullable Outcome outcome() {
    return constant("outcome", Outcome.FAILURE);
  }

  private @Nullable Object detail(String key) {
    String name = nameIn(key);
    Redaction redaction = constant(REDACT + name, Redaction.REDACT);
    boolean secret = redaction == null && values.secretNames().occurIn(name);
    return values.detail(fields.get(key), secret ? Redaction.REDACT : redaction);
  }

  private Changes changes() {
    Changes changes = Changes.NONE;
    for (String key : fields.keySet()) {
      if (key.startsWith(NEW)) {
        String field = key.substring(NEW.length());
        Redaction stated = constant(REDACT_CHANGE + field, Redaction.REDACT);
        Redaction redaction =
            stated == null && values.secretNames().occurIn(field) ? Redaction.REDACT : stated;
        changes =
            changes.with(
                Change.of(
                    field,
                    values.detail(fields.get(OLD + field), redaction),
                    values.detail(fields.get(key), redaction)));
      }
    }
    return changes;
  }

  private static String nameIn(String detailKey) {
    return detailKey.substring(DETAIL.length());
  }

  private @Nullable Object id(String key) {
    return values.id(fields.get(key), null);
  }

  private @Nullable String text(String key) {
    return fields.get(key) instanceof String text && !text.isEmpty() ? text : null;
  }

  /** Null if the field is not there; the cautious choice if it names a newer API's constant. */
  private <E extends Enum<E>> @Nullable E constant(String key, E cautious) {
    String name = text(key);
    try {
      return name == null ? null : Enum.valueOf(cautious.getDeclaringClass(), name);
    } catch (IllegalArgumentException e) {
      return cautious;
    }
  }
}
