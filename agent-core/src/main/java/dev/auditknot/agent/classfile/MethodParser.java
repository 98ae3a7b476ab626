package dev.auditknot.agent.classfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** Reads one method, and adds it to its class. */
final class MethodParser extends MethodVisitor {
  /** The name and the ordinal, which a compiler puts first in an enum's constructor. */
  private static final int ENUM_PARAMETERS = 2;

  private final ClassInfo owner;
  private final int access;
  private final String name;
  private final String descriptor;
  private final String signature;
  private final Type[] parameters;
  private final @Nullable String[] parameterNames;
  private final List<AnnotationInfo> annotations = new ArrayList<>();
  private final List<List<AnnotationInfo>> parameterAnnotations = new ArrayList<>();
  private int parametersSeen;
  private int hiddenParameters;
  private int unconstructed;
  private MethodInfo.@Nullable Call delegate;
  private MethodInfo.@Nullable Forwarding forwarding;
  private boolean doesMore;
  private boolean hasLines;

  MethodParser(ClassInfo owner, int access, String name, String descriptor, String signature) {
    super(Opcodes.ASM9);
    this.owner = owner;
    this.access = access;
    this.name = name;
    this.descriptor = descriptor;
    this.signature = signature;
    parameters = Type.getArgumentTypes(descriptor);
    parameterNames = new String[parameters.length];
    for (int i = 0; i < parameters.length; i++) {
      parameterAnnotations.add(new ArrayList<>(0));
    }
  }

  @Override
  public void visitParameter(@Nullable String parameter, int flags) {
    if (parametersSeen < parameters.length) {
      name(parametersSeen++, parameter);
    }
  }

  @Override
  public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
    return AnnotationInfo.readInto(annotations, annotation);
  }

  /** Annotations are numbered as in the source, without the parameters that a compiler adds. */
  @Override
  public void visitAnnotableParameterCount(int count, boolean visible) {
    if (count >= parameters.length) {
      hiddenParameters = 0;
    } else if (owner.is(Opcodes.ACC_ENUM)) {
      hiddenParameters = Math.min(ENUM_PARAMETERS, parameters.length - count);
    } else {
      hiddenParameters = owner.name().startsWith(parameters[0].getClassName() + "$") ? 1 : 0;
    }
  }

  @Override
  public AnnotationVisitor visitParameterAnnotation(int index, String annotation, boolean visible) {
    return AnnotationInfo.readInto(parameterAnnotations.get(index + hiddenParameters), annotation);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (opcode == Opcodes.NEW) {
      unconstructed++;
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String type, String method, String called, boolean isInterface) {
    boolean delegates =
        method.equals("<init>") ? unconstructed-- == 0 : (access & Opcodes.ACC_BRIDGE) != 0;
    if (delegates && delegate == null && method.equals(name)) {
      delegate = new MethodInfo.Call(Readers.binaryName(type), called);
    }
    if (method.startsWith(name)
        && (method.length() == name.length() || method.charAt(name.length()) == '$')) {
      doesMore |= forwarding != null;
      forwarding = new MethodInfo.Forwarding(Readers.binaryName(type), method);
    } else {
      // Compilers check for null and box through static methods.
      doesMore |= opcode != Opcodes.INVOKESTATIC;
    }
  }

  @Override
  public void visitJumpInsn(int opcode, Label target) {
    doesMore = true;
  }

  @Override
  public void visitLineNumber(int line, Label start) {
    hasLines = true;
  }

  /** Without {@code -parameters}, the debug table still names them. */
  @Override
  public void visitLocalVariable(
      String variable, String type, String generic, Label from, Label to, int slot) {
    int next = (access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
    for (int i = 0; i < parameters.length && next <= slot; next += parameters[i++].getSize()) {
      if (next == slot && parameterNames[i] == null) {
        name(i, variable);
      }
    }
  }

  @Override
  public void visitEnd() {
    owner.methods().putIfAbsent(name, new ArrayList<>(1));
    owner
        .methodsNamed(name)
        .add(
            new MethodInfo(
                owner.name(),
                access,
                name,
                descriptor,
                signature,
                annotations,
                Arrays.asList(parameterNames),
                parameterAnnotations,
                delegate,
                doesMore ? null : forwarding,
                hasLines));
  }

  /** A made-up name such as {@code arg0} says nothing of whether the value is a secret. */
  private void name(int index, @Nullable String parameter) {
    parameterNames[index] = ("arg" + index).equals(parameter) ? null : parameter;
  }
}
