package dev.auditknot.agent.classfile;

import java.util.Objects;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Fills in the members of a {@link ClassInfo}. */
final class ClassParser extends ClassVisitor {
  private final ClassInfo info;

  ClassParser(ClassInfo info) {
    super(Opcodes.ASM9);
    this.info = info;
  }

  @Override
  public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
    return AnnotationInfo.readInto(info.annotations(), descriptor);
  }

  @Override
  public @Nullable FieldVisitor visitField(
      int access, String name, String descriptor, @Nullable String signature, Object value) {
    if ((access & Opcodes.ACC_STATIC) == 0) {
      info.fields().put(name, Objects.requireNonNullElse(signature, descriptor));
    }
    return null;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, @Nullable String signature, String[] thrown) {
    return new MethodParser(
        info, access, name, descriptor, Objects.requireNonNullElse(signature, descriptor));
  }
}
