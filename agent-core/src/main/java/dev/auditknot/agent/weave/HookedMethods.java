package dev.auditknot.agent.weave;

import dev.auditknot.agent.classfile.Readers;
import dev.auditknot.agent.context.Point;
import dev.auditknot.agent.plan.MethodPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** Finds a framework's methods in its class file, each with a plan that passes all arguments. */
final class HookedMethods extends ClassVisitor {
  private static final int UNHOOKABLE =
      Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;

  record Found(MethodPlan plan, Point point) {}

  private final String className;
  private final Map<String, Point> points;
  private final Set<String> missing;
  private final List<Found> found = new ArrayList<>();

  private HookedMethods(String className, Map<String, Point> points) {
    super(Opcodes.ASM9);
    this.className = className;
    this.points = points;
    this.missing = new TreeSet<>(points.keySet());
  }

  /** An interface has none: some took the name of a class of earlier versions. */
  static HookedMethods in(byte[] classFile, Map<String, Point> points) {
    ClassReader reader = Readers.open(classFile);
    boolean isInterface = (reader.getAccess() & Opcodes.ACC_INTERFACE) != 0;
    HookedMethods methods =
        new HookedMethods(reader.getClassName().replace('/', '.'), isInterface ? Map.of() : points);
    reader.accept(methods, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    return methods;
  }

  List<Found> found() {
    return found;
  }

  Set<String> missing() {
    return missing;
  }

  @Override
  public @Nullable MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    for (Map.Entry<String, Point> point : points.entrySet()) {
      if ((access & UNHOOKABLE) == 0 && (name + descriptor).startsWith(point.getKey())) {
        missing.remove(point.getKey());
        int count = Type.getArgumentCount(descriptor);
        found.add(
            new Found(
                MethodPlan.passingArguments(className, name, descriptor, access, count),
                point.getValue()));
      }
    }
    return null;
  }
}
