package dev.auditknot.agent.select;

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
  private static final List<String> PROXY_ENDINGS = FrameworkIndex.names(Kind.PROXY_ENDING);
  private static final List<String> HELPER_ENDINGS = FrameworkIndex.names(Kind.HELPER_ENDING);
  private static final List<String> LAMBDA_BASES = FrameworkIndex.names(Kind.LAMBDA_BASE);
  private static final Set<String> OBJECT_METHODS =
      Set.of("equals(Ljava/lang/Object;)", "hashCode()", "toString()", "clone()", "finalize()");

  private Generated() {}

  /** Whether the class only hands calls on. */
  public static boolean isProxy(String className, List<String> supertypes) {
    boolean proxy = supertypes.contains("java.lang.reflect.Proxy");
    for (String mark : PROXY_MARKS) {
      proxy |= className.contains(mark);
    }
    return proxy || endsWithAny(className, PROXY_ENDINGS);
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

  private static boolean endsWithAny(String className, List<String> endings) {
    boolean ends = false;
    for (String ending : endings) {
      ends |= className.endsWith(ending);
    }
    return ends;
  }
}
