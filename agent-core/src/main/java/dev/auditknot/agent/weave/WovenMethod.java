package dev.auditknot.agent.weave;

import dev.auditknot.Delivery;
import dev.auditknot.agent.bridge.Bridge;
import dev.auditknot.agent.plan.MethodPlan;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.method.ParameterDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.description.type.TypeList;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * Describes a method to Byte Buddy by its descriptor alone. Advice needs no more, so no type is
 * looked up, and a class that names absent libraries is woven like any other.
 */
final class WovenMethod extends MethodDescription.Latent {
  private static final List<Class<?>> PRIMITIVES =
      List.of(
          void.class,
          boolean.class,
          char.class,
          byte.class,
          short.class,
          int.class,
          float.class,
          long.class,
          double.class);

  final MethodPlan plan;

  /** As {@link Bridge} takes it. */
  final int site;

  /** As in {@link ClassWeaver.Target}. */
  final int replaced;

  WovenMethod(TypeDescription owner, MethodPlan plan, int number, int replaced) {
    super(
        owner,
        plan.methodName(),
        plan.modifiers(),
        List.of(),
        describe(Type.getReturnType(plan.descriptor())).asGenericType(),
        parameters(plan.descriptor()),
        List.of(),
        List.of(),
        null,
        null);
    this.plan = plan;
    this.replaced = replaced;
    site = plan.delivery() == Delivery.STRICT ? ~number : number;
  }

  static TypeDescription describe(Type type) {
    return switch (type.getSort()) {
      case Type.ARRAY ->
          TypeDescription.ArrayProjection.of(describe(type.getElementType()), type.getDimensions());
      case Type.OBJECT -> new NamedType(type.getClassName());
      default -> TypeDescription.ForLoadedType.of(PRIMITIVES.get(type.getSort()));
    };
  }

  private static List<ParameterDescription.Token> parameters(String descriptor) {
    List<ParameterDescription.Token> tokens = new ArrayList<>();
    for (Type type : Type.getArgumentTypes(descriptor)) {
      tokens.add(new ParameterDescription.Token(describe(type).asGenericType()));
    }
    return tokens;
  }

  private static final class NamedType extends TypeDescription.Latent {
    NamedType(String name) {
      super(
          name,
          Opcodes.ACC_PUBLIC,
          name.equals("java.lang.Object") ? null : ForLoadedType.of(Object.class).asGenericType());
    }

    @Override
    public TypeList.Generic getTypeVariables() {
      return new TypeList.Generic.Empty();
    }

    @Override
    public @Nullable TypeDescription getDeclaringType() {
      return null;
    }
  }
}
