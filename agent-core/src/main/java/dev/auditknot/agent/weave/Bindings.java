package dev.auditknot.agent.weave;

import dev.auditknot.agent.event.Slot;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.asm.Advice.ArgumentHandler;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.method.ParameterDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.implementation.bytecode.Removal;
import net.bytebuddy.implementation.bytecode.StackManipulation;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import net.bytebuddy.implementation.bytecode.assign.TypeCasting;
import net.bytebuddy.implementation.bytecode.collection.ArrayAccess;
import net.bytebuddy.implementation.bytecode.collection.ArrayFactory;
import net.bytebuddy.implementation.bytecode.constant.IntegerConstant;
import net.bytebuddy.implementation.bytecode.constant.NullConstant;
import net.bytebuddy.implementation.bytecode.member.MethodVariableAccess;

/** The parameters of {@link CallAdvice}. A method boxes and passes only what its plan reads. */
enum Bindings implements Advice.OffsetMapping {
  SITE_NUMBER,
  ARGUMENTS,
  RESULT;

  private static final TypeDescription.Generic OBJECT =
      TypeDescription.ForLoadedType.of(Object.class).asGenericType();

  static Advice advice(Class<?> exit) {
    return Advice.withCustomMapping()
        .bind(CallAdvice.SiteNumber.class, (Advice.OffsetMapping) SITE_NUMBER)
        .bind(CallAdvice.Arguments.class, (Advice.OffsetMapping) ARGUMENTS)
        .bind(CallAdvice.Result.class, (Advice.OffsetMapping) RESULT)
        .to(CallAdvice.Enter.class, exit);
  }

  @Override
  public Target resolve(
      TypeDescription type,
      MethodDescription description,
      Assigner assigner,
      ArgumentHandler slots,
      Sort sort) {
    WovenMethod method = (WovenMethod) description;
    if (this == SITE_NUMBER) {
      return new Target.ForStackManipulation(IntegerConstant.forValue(method.site));
    }
    return this == ARGUMENTS
        ? new Target.ForStackManipulation.Writable(
            arguments(method, assigner, slots), replacedArgument(method, slots))
        : result(method, assigner, slots);
  }

  private static StackManipulation arguments(
      WovenMethod method, Assigner assigner, ArgumentHandler slots) {
    List<StackManipulation> values = new ArrayList<>();
    int[] whole = Slot.wholeArguments(method.plan, Slot.allOf(method.plan));
    if (whole != null) {
      for (int index : whole) {
        ParameterDescription parameter = method.getParameters().get(index);
        values.add(boxed(parameter.getType(), slots.argument(parameter.getOffset()), assigner));
      }
      return ArrayFactory.forType(OBJECT).withValues(values);
    }
    boolean any = false;
    for (ParameterDescription parameter : method.getParameters()) {
      boolean read = method.plan.readsArgument(parameter.getIndex());
      int slot = slots.argument(parameter.getOffset());
      values.add(read ? boxed(parameter.getType(), slot, assigner) : NullConstant.INSTANCE);
      any |= read;
    }
    return any ? ArrayFactory.forType(OBJECT).withValues(values) : NullConstant.INSTANCE;
  }

  private static StackManipulation replacedArgument(WovenMethod method, ArgumentHandler slots) {
    if (method.replaced < 0) {
      return Removal.SINGLE;
    }
    ParameterDescription replaced = method.getParameters().get(method.replaced);
    return new StackManipulation.Compound(
        IntegerConstant.forValue(method.replaced),
        ArrayAccess.REFERENCE.load(),
        store(replaced.getType(), slots.argument(replaced.getOffset())));
  }

  /** An object is always passed, since a future is known only by its class at run time. */
  private static Target result(WovenMethod method, Assigner assigner, ArgumentHandler slots) {
    TypeDescription.Generic type = method.getReturnType();
    boolean read =
        !type.isPrimitive() || (method.plan.readsResult() && !type.represents(void.class));
    return new Target.ForStackManipulation.Writable(
        read ? boxed(type, slots.returned(), assigner) : NullConstant.INSTANCE,
        method.plan.mayReplaceResult() ? store(type, slots.returned()) : Removal.SINGLE);
  }

  private static StackManipulation boxed(
      TypeDescription.Generic type, int slot, Assigner assigner) {
    StackManipulation load = MethodVariableAccess.of(type).loadFrom(slot);
    return type.isPrimitive()
        ? new StackManipulation.Compound(
            load, assigner.assign(type, OBJECT, Assigner.Typing.STATIC))
        : load;
  }

  private static StackManipulation store(TypeDescription.Generic type, int slot) {
    return new StackManipulation.Compound(
        TypeCasting.to(type), MethodVariableAccess.REFERENCE.storeAt(slot));
  }
}
