package dev.auditknot.agent.capture;

import static java.util.Objects.requireNonNull;

import dev.auditknot.AuditUnavailableException;
import dev.auditknot.Delivery;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Slot;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.plan.Condition;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.ValuePath;
import dev.auditknot.agent.value.PathReader;
import dev.auditknot.agent.value.Snapshots;
import dev.auditknot.agent.value.Values;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A method's plan, compiled. It refers to none of the application's classes. */
final class AuditedMethod {
  private static final Object[] NO_VALUES = {};

  /** What a call was given, kept only where something is read from it later. */
  record Inputs(@Nullable Object self, @Nullable Object @Nullable [] arguments) {}

  private enum Root {
    ARGUMENT,
    THIS,
    RESULT,
    NONE
  }

  /**
   * @param after whether it is read when the call has ended
   */
  private record Reading(PathReader reader, Root root, boolean after) {}

  final MethodPlan plan;
  final Template template;
  final String signature;
  final boolean isConstructor;
  final Delivery delivery;

  /** By signature: whether that method, when it calls this one on itself, is its override. */
  volatile Map<String, Boolean> overrides = Map.of();

  /** By signature: whether that method of a proxy leads to this one. */
  volatile Map<String, Boolean> reachedFrom = Map.of();

  private final Reading[] readings;

  /** How many {@link Slot#wholeArguments} the advice passes; 0 if arguments keep their places. */
  private final int wholeArguments;

  /** The least of its readers' {@link PathReader#plainChars}. */
  private final int plainChars;

  private final @Nullable Reading deniedIf;
  private final @Nullable Reading failedIf;
  private final boolean readsAfter;
  private final boolean readsInputsAfter;

  /** The slot of a resource's id that the call itself may assign; negative if there is none. */
  private final int assignableSlot;

  private final WeakReference<ClassLoader> loader;

  AuditedMethod(MethodPlan plan, @Nullable ClassLoader loader, PathReader.Tools tools) {
    this.plan = plan;
    List<Slot> slots = Slot.allOf(plan);
    this.template = new Template(plan, slots);
    this.signature = plan.signature();
    this.isConstructor = plan.isConstructor();
    this.delivery = plan.delivery();
    this.loader = new WeakReference<>(loader);
    readings = new Reading[slots.size()];
    wholeArguments = Slot.wholeArguments(plan, slots) == null ? 0 : readings.length;
    int leastPlain = Integer.MAX_VALUE;
    boolean anyAfter = false;
    boolean anyInputAfter = false;
    for (int i = 0; i < readings.length; i++) {
      readings[i] = reading(tools, slots.get(i).path(), slots.get(i).detailName());
      leastPlain = Math.min(leastPlain, readings[i].reader.plainChars());
      anyAfter |= readings[i].after;
      anyInputAfter |= readings[i].after && readings[i].root != Root.RESULT;
    }
    for (Condition condition : plan.handling().conditions()) {
      anyInputAfter |= !condition.path().readsResult();
    }
    deniedIf = test(tools, plan.handling().deniedIf());
    failedIf = test(tools, plan.handling().failedIf());
    int id = Slot.indexOf(Slot.Field.RESOURCE_ID, slots);
    assignableSlot =
        id < 0 || slots.get(id).path().properties().isEmpty() || readings[id].after ? -1 : id;
    plainChars = leastPlain;
    readsAfter = anyAfter;
    readsInputsAfter = anyInputAfter;
  }

  /** Copies, since most methods never remember an answer. One that a race loses is found again. */
  static Map<String, Boolean> remember(
      Map<String, Boolean> known, String signature, boolean answer) {
    Map<String, Boolean> more = new HashMap<>(known);
    more.put(signature, answer);
    return more;
  }

  /** What a strict call throws instead of running, as the class that its caller can catch. */
  RuntimeException refusal(String reason) {
    String message = plan.source() + " did not run, because " + reason;
    try {
      return Class.forName(AuditUnavailableException.class.getName(), true, loader.get())
          .asSubclass(RuntimeException.class)
          .getConstructor(String.class)
          .newInstance(message);
    } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
      return new AuditUnavailableException(message);
    }
  }

  @Nullable ClassLoader loader() {
    return loader.get();
  }

  /** The usual call's arguments are their own snapshots, and it then touches no reader. */
  @Nullable Object[] readBefore(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    return arguments != null
            && arguments.length == wholeArguments
            && wholeArguments > 0
            && arePlain(arguments)
        ? arguments
        : readEach(self, arguments);
  }

  private boolean arePlain(@Nullable Object[] arguments) {
    for (Object argument : arguments) {
      if (!Values.isPlain(argument, plainChars)) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Object[] readEach(
      @Nullable Object self, @Nullable Object @Nullable [] arguments) {
    @Nullable Object[] values = readings.length == 0 ? NO_VALUES : new Object[readings.length];
    for (int i = 0; i < values.length; i++) {
      if (wholeArguments > 0) {
        values[i] = readings[i].reader.from(requireNonNull(arguments)[i]);
      } else {
        values[i] =
            readings[i].after
                ? Snapshots.ABSENT
                : read(readings[i], self, arguments, Snapshots.ABSENT);
      }
    }
    return values;
  }

  /** Whether a call with these values must keep its {@link Inputs}. */
  boolean needsInputs(@Nullable Object[] values) {
    return readsInputsAfter || (assignableSlot >= 0 && values[assignableSlot] == null);
  }

  /** Leaves the earlier values as they are, since a pending event may hold them. */
  @Nullable Object[] readAfter(
      @Nullable Object[] before, @Nullable Inputs inputs, @Nullable Object result) {
    return inputs == null && (!readsAfter || result == Snapshots.ABSENT)
        ? before
        : readAgain(before, inputs, result);
  }

  // This and testConditions stand apart so that the usual call's checks are small enough to be
  // inlined.
  private @Nullable Object[] readAgain(
      @Nullable Object[] before, @Nullable Inputs inputs, @Nullable Object result) {
    @Nullable Object[] values = before.clone();
    for (int i = 0; i < values.length; i++) {
      if (readings[i].after || (i == assignableSlot && values[i] == null)) {
        values[i] =
            read(
                readings[i],
                inputs == null ? null : inputs.self,
                inputs == null ? null : inputs.arguments,
                result);
      }
    }
    return values;
  }

  /** The ending of a call that has returned, given what it would be with no conditions. */
  Ending judge(Ending otherwise, @Nullable Inputs inputs, @Nullable Object result) {
    return deniedIf == null && failedIf == null
        ? otherwise
        : testConditions(otherwise, inputs, result);
  }

  private Ending testConditions(
      Ending otherwise, @Nullable Inputs inputs, @Nullable Object result) {
    Boolean denied = holds(plan.handling().deniedIf(), deniedIf, inputs, result);
    if (Boolean.TRUE.equals(denied)) {
      return Ending.DENIED;
    }
    if (!otherwise.isSuccess()) {
      return otherwise;
    }
    Boolean failed = holds(plan.handling().failedIf(), failedIf, inputs, result);
    if (Boolean.TRUE.equals(failed)) {
      return Ending.FAILED;
    }
    return denied == null || failed == null ? Ending.PENDING : otherwise;
  }

  /** Null if it cannot be told. */
  @SuppressWarnings("ReferenceEquality") // BROKEN is a marker.
  private @Nullable Boolean holds(
      @Nullable Condition condition,
      @Nullable Reading reading,
      @Nullable Inputs inputs,
      @Nullable Object result) {
    if (condition == null || reading == null) {
      return false;
    }
    if (condition == Condition.BROKEN || reading.root == Root.NONE) {
      return null;
    }
    Object root = result == Snapshots.ABSENT ? null : result;
    if (reading.root != Root.RESULT) {
      Inputs given = requireNonNull(inputs);
      root =
          reading.root == Root.THIS
              ? given.self
              : requireNonNull(given.arguments)[
                  condition.path().argumentIndex(plan.parameterNames())];
    }
    return reading.reader.passes(condition, root);
  }

  private static @Nullable Object read(
      Reading reading,
      @Nullable Object self,
      @Nullable Object @Nullable [] arguments,
      @Nullable Object result) {
    if (reading.root == Root.ARGUMENT) {
      return reading.reader.fromArguments(arguments);
    }
    Object root =
        reading.root == Root.THIS ? self : reading.root == Root.RESULT ? result : Snapshots.ABSENT;
    return root == Snapshots.ABSENT ? root : reading.reader.from(root);
  }

  private @Nullable Reading test(PathReader.Tools tools, @Nullable Condition condition) {
    return condition == null ? null : reading(tools, condition.path(), "");
  }

  private Reading reading(PathReader.Tools tools, ValuePath path, @Nullable String detailName) {
    Root root = path.readsResult() ? Root.RESULT : Root.ARGUMENT;
    if (path.readsThis()) {
      // A constructor's object is its result. A proxy's fields are empty, and its getters guarded.
      root = isConstructor ? Root.RESULT : plan.role().guardsCode() ? Root.NONE : Root.THIS;
    }
    return new Reading(
        new PathReader(tools, plan, path, detailName), root, root == Root.RESULT || path.after());
  }
}
