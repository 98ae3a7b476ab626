package dev.auditknot.agent.classfile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.Opcodes;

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
  static final String VISIBLE = "RuntimeVisibleAnnotations";
  static final String INVISIBLE = "RuntimeInvisibleAnnotations";

  private static final int UTF8 = 1;
  private static final int INVOKE_DYNAMIC = 18;
  private static final byte[] VISIBLE_BYTES = VISIBLE.getBytes(US_ASCII);
  private static final byte[] INVISIBLE_BYTES = INVISIBLE.getBytes(US_ASCII);

  /** The constant pool is walked in small methods: here it would cost the JIT half a second. */
  public static Outline of(byte[] classFile) {
    ClassReader reader = Readers.open(classFile);
    Set<String> lambdaTypes = new HashSet<>();
    for (int item = next(INVOKE_DYNAMIC, 0, reader);
        item > 0;
        item = next(INVOKE_DYNAMIC, item, reader)) {
      addResult(item, reader, lambdaTypes);
    }
    boolean annotated =
        (reader.getAccess() & Opcodes.ACC_ANNOTATION) == 0 && isAnnotated(classFile, reader);
    Set<String> annotations = annotated ? AnnotationNames.in(reader) : Set.of();
    String name = Readers.binaryName(reader.getClassName());
    return new Outline(name, Readers.supertypes(reader), annotations, lambdaTypes);
  }

  /** The next constant with the tag, or 0. */
  private static int next(int tag, int after, ClassReader reader) {
    for (int item = after + 1; item < reader.getItemCount(); item++) {
      int offset = reader.getItem(item);
      if (offset > 0 && reader.readByte(offset - 1) == tag) {
        return item;
      }
    }
    return 0;
  }

  /** Whether the class names another whose internal name begins with these bytes. */
  public static boolean mentions(byte[] classFile, ClassReader reader, byte[] beginning) {
    for (int item = next(UTF8, 0, reader); item > 0; item = next(UTF8, item, reader)) {
      int start = reader.getItem(item) + 2;
      if (reader.readUnsignedShort(start - 2) > beginning.length
          && beginsWith(beginning, classFile, start)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAnnotated(byte[] classFile, ClassReader reader) {
    for (int item = next(UTF8, 0, reader); item > 0; item = next(UTF8, item, reader)) {
      int start = reader.getItem(item) + 2;
      int length = reader.readUnsignedShort(start - 2);
      if ((length == VISIBLE_BYTES.length && beginsWith(VISIBLE_BYTES, classFile, start))
          || (length == INVISIBLE_BYTES.length && beginsWith(INVISIBLE_BYTES, classFile, start))) {
        return true;
      }
    }
    return false;
  }

  /** Not {@code Arrays.equals}, which is quick only after a long compilation. */
  private static boolean beginsWith(byte[] beginning, byte[] classFile, int start) {
    for (int i = 0; i < beginning.length; i++) {
      if (classFile[start + i] != beginning[i]) {
        return false;
      }
    }
    return true;
  }

  private static void addResult(int invokeDynamic, ClassReader reader, Set<String> types) {
    int nameAndType = reader.getItem(reader.readUnsignedShort(reader.getItem(invokeDynamic) + 2));
    int text = reader.getItem(reader.readUnsignedShort(nameAndType + 2));
    String descriptor = reader.readUTF8(nameAndType + 2, new char[reader.readUnsignedShort(text)]);
    int result = descriptor.lastIndexOf(')') + 1;
    if (descriptor.charAt(result) == 'L') {
      types.add(Readers.classIn(descriptor, result));
    }
  }
}
