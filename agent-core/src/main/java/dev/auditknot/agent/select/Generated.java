package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.AnnotationInfo;
import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.Opcodes;

/** Tells the code that people wrote from what compilers and frameworks make. */
public final class Generated {
  private static final List<String> PROXY_MARKS = FrameworkIndex.names(Kind.PROXY_MARK);
  private static final List<String> PASSIVE_MARKS = FrameworkIndex.names(Kind.PASSIVE_PROXY_MARK);
  private static final List<String> PROXY_ENDINGS = FrameworkIndex.names(Kind.PROXY_ENDING);
  private static final List<String> HELPER_ENDINGS = FrameworkIndex.names(Kind.HELPER_ENDING);
  private static final List<String> LAMBDA_BASES = FrameworkIndex.names(Kind.LAMBDA_BASE);
  private static final Set<String> OBJECT_METHODS =
      Set.of("equals(Ljava/lang/Object;)", "hashCode()", "toString()", "clone()", "finalize()");

  private Generated() {}

  /** Whether the class only hands calls on. */
  public static boolean isProxy(String className, List<String> supertypes) {
    return supertypes.contains("java.lang.reflect.Proxy")
        || containsAny(className, PROXY_MARKS)
        || isPassiveProxy(className)
        || endsWithAny(className, PROXY_ENDINGS);
  }

  /** Whether it is a proxy that adds nothing to a call's record. */
  static boolean isPassiveProxy(String className) {
    return containsAny(className, PASSIVE_MARKS);
  }

  /** Whether a compiler made the method only to call another, and left it unmarked. */
  static boolean isForwarder(ClassInfo type, MethodInfo method) {
    MethodInfo.Forwarding target = method.forwarding();
    if (target == null || method.isConstructor()) {
      return false;
    }
    boolean fillsInDefaults =
        target.owner().equals(type.name()) && !target.name().equals(method.name());
    boolean toCompanion =
        method.is(Opcodes.ACC_STATIC) && target.owner().startsWith(type.name() + "$");
    return fillsInDefaults
        || toCompanion
        || endsWithAny(target.owner(), HELPER_ENDINGS)
        || (!method.hasLines() && type.hasLines());
  }

  /** Whether a proxy has the method run on another thread. */
  static boolean isAsynchronous(ClassInfo type, MethodInfo method) {
    return isAnnotated(method.annotations(), Kind.ASYNC_ANNOTATION)
        || isAnnotated(type.annotations(), Kind.ASYNC_ANNOTATION);
  }

  /** The name without the module or the hash of the parameters that a compiler has put after it. */
  static String sourceName(ClassInfo type, MethodInfo method) {
    String name = method.name();
    return (name.indexOf('$') > 0 || name.indexOf('-') > 0)
            && isAnnotated(type.annotations(), Kind.MANGLING_ANNOTATION)
        ? name.replaceFirst("(?<=.)(-impl\\d?|-[\\w-]{6}[AEIMQUYcgkosw048])?(\\$.*)?$", "")
        : name;
  }

  /** Whether the selection of a package passes over the class. */
  static boolean isCompilers(ClassInfo type) {
    return type.is(Opcodes.ACC_SYNTHETIC)
        || !Collections.disjoint(type.supertypes(), LAMBDA_BASES)
        || endsWithAny(type.name(), HELPER_ENDINGS);
  }

  static boolean isObjectMethod(MethodInfo method) {
    return OBJECT_METHODS.contains(method.name() + method.parameters());
  }

  static boolean isEnumHelper(ClassInfo type, MethodInfo method) {
    String signature = method.name() + method.parameters();
    return type.is(Opcodes.ACC_ENUM)
        && (signature.equals("values()") || signature.equals("valueOf(Ljava/lang/String;)"));
  }

  private static boolean isAnnotated(List<AnnotationInfo> annotations, Kind kind) {
    boolean found = false;
    for (AnnotationInfo annotation : annotations) {
      found |= FrameworkIndex.has(kind, annotation.type());
    }
    return found;
  }

  private static boolean containsAny(String className, List<String> marks) {
    boolean contains = false;
    for (String mark : marks) {
      contains |= className.contains(mark);
    }
    return contains;
  }

  private static boolean endsWithAny(String className, List<String> endings) {
    boolean ends = false;
    for (String ending : endings) {
      ends |= className.endsWith(ending);
    }
    return ends;
  }
}
