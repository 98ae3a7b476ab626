package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.plan.ValuePath;
import java.util.Set;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/** What {@code args=scalars} records. */
final class ScalarArguments {
  private static final Set<String> PLAIN =
      Set.of(
          "java.lang.Boolean",
          "java.lang.Byte",
          "java.lang.Character",
          "java.lang.Double",
          "java.lang.Float",
          "java.lang.Integer",
          "java.lang.Long",
          "java.lang.Short",
          "java.lang.String",
          "java.math.BigDecimal",
          "java.math.BigInteger",
          "java.time.Duration",
          "java.time.Instant",
          "java.time.LocalDate",
          "java.time.LocalDateTime",
          "java.time.LocalTime",
          "java.time.OffsetDateTime",
          "java.time.ZonedDateTime",
          "java.util.UUID");

  private ScalarArguments() {}

  /**
   * Leaves out a parameter with no known name, which may be a secret, and one that a path reads
   * already, perhaps to hide it.
   */
  static void addTo(FieldPaths fields, MethodInfo method, TypeLookup lookup) {
    Type[] types = Type.getArgumentTypes(method.descriptor());
    for (int i = 0; i < types.length; i++) {
      String name = fields.parameterNames().get(i);
      if (name != null
          && !fields.readsArgument(i)
          && fields.get(Settings.DETAIL + name) == null
          && isPlain(types[i], lookup)) {
        fields.put(Settings.DETAIL + name, ValuePath.argument(i, null));
      }
    }
  }

  private static boolean isPlain(Type type, TypeLookup lookup) {
    if (type.getSort() != Type.OBJECT) {
      return type.getSort() != Type.ARRAY;
    }
    if (PLAIN.contains(type.getClassName())) {
      return true;
    }
    ClassInfo info = lookup.find(type.getClassName());
    return info != null && info.is(Opcodes.ACC_ENUM);
  }
}
