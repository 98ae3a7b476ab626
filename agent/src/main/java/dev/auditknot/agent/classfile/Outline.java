package dev.auditknot.agent.classfile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * The little that it takes to turn a class down. Every class that the application loads pays for
 * this, so most of it comes from the constant pool alone.
 *
 * @param supertypes the direct ones, without {@code Object}
 * @param annotations those on the class and its methods; none if it is an annotation itself
 * @param lambdaTypes what its {@code invokedynamic} instructions give
 */
public record Outline(
    String name, List<String> supertypes, Set<String> annotations, Set<String> lambdaTypes) {
  private static final int UTF8 = 1;
  private static final int INVOKE_DYNAMIC = 18;
  private static final byte[] VISIBLE = "RuntimeVisibleAnnotations".getBytes(US_ASCII);
  private static final byte[] INVISIBLE = "RuntimeInvisibleAnnotations".getBytes(US_ASCII);

  public static Outline of(byte[] classFile) {
    ClassReader reader = Readers.open(classFile);
    char[] buffer = new char[reader.getMaxStringLength()];
    Set<String> lambdaTypes = new HashSet<>();
    boolean annotated = false;
    for (int item = 1; item < reader.getItemCount(); item++) {
      int offset = reader.getItem(item);
      int tag = offset == 0 ? 0 : classFile[offset - 1];
      if (tag == UTF8 && !annotated) {
        int end = offset + 2 + reader.readUnsignedShort(offset);
        annotated =
            Arrays.equals(classFile, offset + 2, end, VISIBLE, 0, VISIBLE.length)
                || Arrays.equals(classFile, offset + 2, end, INVISIBLE, 0, INVISIBLE.length);
      } else if (tag == INVOKE_DYNAMIC) {
        int nameAndType = reader.getItem(reader.readUnsignedShort(offset + 2));
        String descriptor = reader.readUTF8(nameAndType + 2, buffer);
        int result = descriptor.lastIndexOf(')') + 1;
        if (descriptor.charAt(result) == 'L') {
          lambdaTypes.add(Readers.classIn(descriptor, result));
        }
      }
    }
    Set<String> annotations = new HashSet<>();
    if (annotated && (reader.getAccess() & Opcodes.ACC_ANNOTATION) == 0) {
      reader.accept(new Collector(annotations), ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    }
    String name = Readers.binaryName(reader.getClassName());
    return new Outline(name, Readers.supertypes(reader), annotations, lambdaTypes);
  }

  private static final class Collector extends ClassVisitor {
    private final Set<String> found;
    private final MethodVisitor methods =
        new MethodVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            return Collector.this.visitAnnotation(descriptor, visible);
          }
        };

    Collector(Set<String> found) {
      super(Opcodes.ASM9);
      this.found = found;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
      found.add(Readers.classIn(descriptor, 0));
      return null;
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      return methods;
    }
  }
}
