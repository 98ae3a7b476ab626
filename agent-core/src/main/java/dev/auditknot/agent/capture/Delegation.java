package dev.auditknot.agent.capture;

import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.value.Supertypes;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells a new call from one that is part of an outer call's record: through {@code super} or {@code
 * this}, or under a rule with {@code outermost}.
 */
final class Delegation {
  private Delegation() {}

  /** A call that must wait longer for its record than its caller would keeps its own. */
  static boolean isPartOf(
      ThreadState thread, Call caller, AuditedMethod inner, @Nullable Object self) {
    if (inner.plan.handling().outermost() != null && isInsideItsLike(thread, inner.plan)) {
      return true;
    }
    AuditedMethod outer = caller.method();
    boolean delegates;
    if (inner.isConstructor) {
      delegates = !caller.chained && outer.plan.chain().contains(inner.signature);
      caller.chained |= delegates;
    } else {
      delegates =
          self != null && self == caller.self && inner != outer && isOverride(outer, inner, self);
    }
    return delegates && inner.plan.delivery().compareTo(outer.plan.delivery()) <= 0;
  }

  /**
   * Whether the constructor on top has been left by an exception out of its {@code super(..)},
   * which the JVM lets no advice catch.
   *
   * @param entering the method that is beginning and is not on the stack yet, if any
   */
  static boolean wasLeft(ThreadState thread, Call top, @Nullable AuditedMethod entering) {
    String className = top.method().plan.className();
    long expected = entering != null && constructs(entering, className) ? 1 : 0;
    for (int i = 0; i < thread.depth(); i++) {
      expected += constructs(thread.at(i).method(), className) ? 1 : 0;
    }
    long limit = expected;
    long running =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .filter(
                            f ->
                                f.getClassName().equals(className)
                                    && f.getMethodName().equals("<init>"))
                        .limit(limit)
                        .count());
    return running < expected;
  }

  private static boolean isInsideItsLike(ThreadState thread, MethodPlan inner) {
    for (int i = thread.depth() - 1; i >= 0; i--) {
      MethodPlan outer = thread.at(i).method().plan;
      if (Objects.equals(outer.handling().outermost(), inner.handling().outermost())
          && outer.role().name().equals(inner.role().name())) {
        return inner.delivery().compareTo(outer.delivery()) <= 0;
      }
    }
    return false;
  }

  private static boolean constructs(AuditedMethod method, String className) {
    return method.isConstructor && method.plan.className().equals(className);
  }

  /** An overridden method can be entered on the same object only through {@code super}. */
  private static boolean isOverride(AuditedMethod outer, AuditedMethod inner, Object self) {
    if (!outer.plan.methodName().equals(inner.plan.methodName())) {
      return false;
    }
    Boolean known = inner.overrides.get(outer.signature);
    if (known == null) {
      known = overrides(outer.plan, inner.plan, self.getClass());
      inner.overrides = AuditedMethod.remember(inner.overrides, outer.signature, known);
    }
    return known;
  }

  private static boolean overrides(MethodPlan outer, MethodPlan inner, Class<?> type) {
    Class<?> subtype = Supertypes.named(type, outer.className());
    Class<?> supertype = subtype == null ? null : Supertypes.named(subtype, inner.className());
    if (subtype == null
        || supertype == null
        || supertype == subtype
        || Modifier.isPrivate(inner.modifiers())) {
      return false;
    }
    return parameters(outer.descriptor()).equals(parameters(inner.descriptor()))
        || (outer.parameterNames().size() == inner.parameterNames().size()
            && bridges(subtype, supertype, inner));
  }

  /**
   * The override of a generic method has other parameter types, and a bridge with the original's.
   */
  private static boolean bridges(Class<?> subtype, Class<?> supertype, MethodPlan inner) {
    try {
      Method bridge = declared(subtype, inner);
      Method original = declared(supertype, inner);
      return bridge != null
          && bridge.isBridge()
          && original != null
          && !Arrays.equals(original.getGenericParameterTypes(), original.getParameterTypes());
    } catch (LinkageError | TypeNotPresentException e) {
      return false;
    }
  }

  private static @Nullable Method declared(Class<?> type, MethodPlan plan) {
    for (Method method : type.getDeclaredMethods()) {
      if (method.getName().equals(plan.methodName())
          && MethodType.methodType(method.getReturnType(), method.getParameterTypes())
              .descriptorString()
              .equals(plan.descriptor())) {
        return method;
      }
    }
    return null;
  }

  private static String parameters(String descriptor) {
    return descriptor.substring(0, descriptor.indexOf(')'));
  }
}
