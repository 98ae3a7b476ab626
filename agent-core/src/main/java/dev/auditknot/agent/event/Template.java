package dev.auditknot.agent.event;

import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.value.Texts;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.SystemAction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What all records of one method have in common, encoded once, and where an event keeps the rest:
 * its values are an array with one element for each {@link Slot}.
 */
public final class Template {
  private static final int NO_SLOT = -1;

  /** More than the objects of a template with no details take, less the bytes of its texts. */
  private static final int OWN_BYTES = 512;

  // Each with the syntax before it, since every copy costs the writer the same, long or short.
  final byte[] upToOutcome;
  final byte @Nullable [] resourceType;
  final byte @Nullable [] source;
  final String[] detailNames;
  final byte[][] detailKeys;
  final int actorSlot;
  final int tenantSlot;
  final int resourceIdSlot;

  /** Whether it is used only for calls that a proxy kept from the audited code. */
  final boolean ofProxy;

  /** The fields that every record names in {@code truncated}. */
  final String[] cutFields;

  /** Zero for a method's, which is there whether or not events refer to it. */
  final int weightBytes;

  /** The template of a method's calls. */
  public Template(MethodPlan plan, List<Slot> slots) {
    List<String> cut = new ArrayList<>();
    upToOutcome = action(plan.action(), cut);
    resourceType = resourceType(plan.resourceType(), cut);
    source = encode(",\"source\":", "source", plan.source(), cut).toByteArray();
    ofProxy = plan.role().guardsCode();
    detailNames = detailNames(plan, slots, cut);
    detailKeys = new byte[detailNames.length][];
    for (int i = 0; i < detailKeys.length; i++) {
      detailKeys[i] = new JsonBuffer(32).string(detailNames[i]).ascii(':').toByteArray();
    }
    actorSlot = Slot.indexOf(Slot.Field.ACTOR, slots);
    tenantSlot = Slot.indexOf(Slot.Field.TENANT, slots);
    resourceIdSlot = Slot.indexOf(Slot.Field.RESOURCE_ID, slots);
    cutFields = cut.toArray(new String[0]);
    weightBytes = 0;
  }

  /** The template of one event from the facade, whose only slot is its resource's id. */
  public Template(String givenAction, @Nullable String givenResourceType) {
    List<String> cut = new ArrayList<>();
    upToOutcome = action(givenAction, cut);
    resourceType = resourceType(givenResourceType, cut);
    source = null;
    ofProxy = false;
    detailNames = new String[0];
    detailKeys = new byte[0][];
    actorSlot = NO_SLOT;
    tenantSlot = NO_SLOT;
    resourceIdSlot = 0;
    cutFields = cut.toArray(new String[0]);
    weightBytes = OWN_BYTES + upToOutcome.length + (resourceType == null ? 0 : resourceType.length);
  }

  private static String[] detailNames(MethodPlan plan, List<Slot> slots, List<String> cut) {
    List<String> names = new ArrayList<>();
    boolean anyCut = false;
    for (Slot slot : slots) {
      if (slot.detailName() != null) {
        names.add(Details.asWritten(slot.detailName()));
        anyCut |= slot.detailName().length() > Details.MAX_NAME_CHARS;
      }
    }
    if (anyCut || names.size() < plan.details().size()) {
      cut.add("detail");
    }
    return names.toArray(new String[0]);
  }

  private static byte[] action(String given, List<String> cut) {
    String action = given.startsWith(SystemAction.PREFIX) ? "app." + given : given;
    return encode("\"action\":", "action", action, cut).ascii(",\"outcome\":\"").toByteArray();
  }

  private static byte @Nullable [] resourceType(@Nullable String type, List<String> cut) {
    return type == null
        ? null
        : encode(",\"resource\":{\"type\":", "resource.type", type, cut).toByteArray();
  }

  private static JsonBuffer encode(String before, String field, String text, List<String> cut) {
    if (text.length() > Texts.MAX_NAME_CHARS) {
      cut.add(field);
    }
    return new JsonBuffer(64).ascii(before).string(Texts.head(text, Texts.MAX_NAME_CHARS));
  }
}
