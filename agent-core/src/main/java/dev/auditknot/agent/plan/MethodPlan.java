package dev.auditknot.agent.plan;

import dev.auditknot.Delivery;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * What to record for each call of one method. Made from class-file bytes, so it holds no class.
 *
 * @param className the binary name, such as {@code com.acme.Bank$Ledger}
 * @param methodName {@code <init>} for a constructor
 * @param modifiers the class file's access flags
 * @param parameterNames one for each parameter in the descriptor, null where it is not known
 * @param chain of a constructor: those that it runs through {@code this(..)} or {@code super(..)},
 *     nearest first and as far as known, each as its {@link #signature}
 * @param details by name, in the order in which they are written
 * @param delivery never {@link Delivery#DEFAULT}
 */
public record MethodPlan(
    String className,
    String methodName,
    String descriptor,
    int modifiers,
    List<@Nullable String> parameterNames,
    List<String> chain,
    String action,
    @Nullable String resourceType,
    @Nullable ValuePath actor,
    @Nullable ValuePath tenant,
    @Nullable ValuePath resourceId,
    Map<String, ValuePath> details,
    Delivery delivery,
    Handling handling,
    Role role) {

  public MethodPlan {
    // A plan lives as long as its class, so empty parts are shared.
    parameterNames =
        parameterNames.isEmpty()
            ? Collections.emptyList()
            : Collections.unmodifiableList(new ArrayList<>(parameterNames));
    chain = List.copyOf(chain);
    details =
        details.isEmpty()
            ? Collections.emptyMap()
            : Collections.unmodifiableMap(new LinkedHashMap<>(details));
  }

  /** The plan of a method that gets no record, and whose advice passes on its first arguments. */
  public static MethodPlan passingArguments(
      String className, String name, String descriptor, int modifiers, int count) {
    Map<String, ValuePath> arguments = new HashMap<>();
    for (int i = 0; i < count; i++) {
      arguments.put("arg" + i, ValuePath.argument(i, null));
    }
    // With the result among its paths, the arguments keep their places.
    arguments.put("result", ValuePath.parse("result"));
    List<@Nullable String> names = Collections.nCopies(Type.getArgumentCount(descriptor), null);
    return new MethodPlan(
        className,
        name,
        descriptor,
        modifiers,
        names,
        List.of(),
        name,
        null,
        null,
        null,
        null,
        arguments,
        Delivery.ASYNC,
        Handling.PLAIN,
        new Role(Role.Kind.CODE, name, Set.of()));
  }

  /** The plan of a proxy's method that stands in front of this one. */
  public MethodPlan inProxy(Role.Kind kind, String proxyDescriptor, int proxyModifiers) {
    // The code that runs on the other thread writes the pending record.
    boolean leavesPending = kind == Role.Kind.ASYNC_PROXY && delivery == Delivery.STRICT;
    return new MethodPlan(
        className,
        methodName,
        proxyDescriptor,
        proxyModifiers,
        parameterNames,
        chain,
        action,
        resourceType,
        actor,
        tenant,
        resourceId,
        details,
        leavesPending ? Delivery.DURABLE : delivery,
        handling,
        new Role(kind, role.name(), role.standsFor()));
  }

  public boolean isConstructor() {
    return methodName.equals("<init>");
  }

  /** The record's {@code source}. */
  public String source() {
    return className + "#" + role.name();
  }

  /** Such as {@code com.acme.Account#<init>(Ljava/lang/String;)V}. */
  public String signature() {
    return className + "#" + methodName + descriptor;
  }

  /** Whether the last argument hears how the call ends, so that capture replaces it. */
  public boolean hasCallback() {
    for (String ending : FrameworkIndex.all(Kind.CALLBACK_ENDING).keySet()) {
      if (descriptor.endsWith(ending)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a parameter is one through which the method's request is answered later. */
  public boolean answersLater() {
    boolean answers = false;
    for (String type : FrameworkIndex.all(Kind.LATER_ANSWER).keySet()) {
      answers |=
          descriptor
              .substring(0, descriptor.indexOf(')'))
              .contains("L" + type.replace('.', '/') + ";");
    }
    return answers;
  }

  /** Whether it returns such a type too, through which it hears the rest of its request. */
  public boolean returnsListener() {
    return returns(Kind.LATER_ANSWER);
  }

  /** Whether the caller may have to get another object than the method returned. */
  public boolean mayReplaceResult() {
    return returns(Kind.REPLACEABLE);
  }

  private boolean returns(Kind kind) {
    int start = descriptor.indexOf(")L") + 2;
    return start > 1
        && FrameworkIndex.has(
            kind, descriptor.substring(start, descriptor.length() - 1).replace('/', '.'));
  }

  /** Whether capture needs this argument. */
  public boolean readsArgument(int index) {
    boolean reads = hasCallback() && index == parameterNames.size() - 1;
    for (ValuePath path : paths()) {
      reads |= path.argumentIndex(parameterNames) == index;
    }
    return reads;
  }

  /** Whether a path starts at the result. */
  public boolean readsResult() {
    boolean reads = false;
    for (ValuePath path : paths()) {
      reads |= path.readsResult();
    }
    return reads;
  }

  /** Every path of the plan. */
  public List<ValuePath> paths() {
    List<ValuePath> paths = new ArrayList<>();
    for (ValuePath id : new @Nullable ValuePath[] {actor, tenant, resourceId}) {
      if (id != null) {
        paths.add(id);
      }
    }
    paths.addAll(details.values());
    for (Condition condition : handling.conditions()) {
      paths.add(condition.path());
    }
    return paths;
  }
}
