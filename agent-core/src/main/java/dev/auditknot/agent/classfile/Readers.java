package dev.auditknot.agent.classfile;

import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.Opcodes;

/** Opens class files of any release. */
public final class Readers {
  private static final int MAJOR_VERSION_LOW_BYTE = 7;

  private Readers() {}

  /**
   * ASM refuses a release that it has not heard of, though few releases change the format, and one
   * that does makes it throw on what it cannot read. It looks at the number only when it opens.
   */
  public static ClassReader open(byte[] classFile) {
    byte release = classFile[MAJOR_VERSION_LOW_BYTE];
    if (Byte.toUnsignedInt(release) <= Opcodes.V25) {
      return new ClassReader(classFile);
    }
    byte[] copy = classFile.clone();
    copy[MAJOR_VERSION_LOW_BYTE] = (byte) Opcodes.V25;
    ClassReader reader = new ClassReader(copy);
    copy[MAJOR_VERSION_LOW_BYTE] = release;
    return reader;
  }

  static String binaryName(String internalName) {
    return internalName.replace('/', '.');
  }

  /** The class in a descriptor that ends with one, from its {@code L} on. */
  static String classIn(String descriptor, int start) {
    return binaryName(descriptor.substring(start + 1, descriptor.length() - 1));
  }

  /** The superclass, unless that is {@code Object}, and then the interfaces. */
  static List<String> supertypes(ClassReader reader) {
    List<String> names = new ArrayList<>();
    String superclass = reader.getSuperName();
    if (superclass != null && !superclass.equals("java/lang/Object")) {
      names.add(binaryName(superclass));
    }
    for (String name : reader.getInterfaces()) {
      names.add(binaryName(name));
    }
    return names;
  }
}
