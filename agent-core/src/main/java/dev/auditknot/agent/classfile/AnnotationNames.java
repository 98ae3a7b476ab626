package dev.auditknot.agent.classfile;

import java.util.HashSet;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;

/**
 * The annotations on a class and its methods, found by stepping over the rest. A visitor would do,
 * but compiling ASM's whole parser takes the JIT half a second of a large application's start.
 */
final class AnnotationNames {
  private final ClassReader reader;
  private final char[] buffer;
  private final Set<String> found = new HashSet<>();
  private int at;

  private AnnotationNames(ClassReader reader) {
    this.reader = reader;
    buffer = new char[reader.getMaxStringLength()];
    at = reader.header;
  }

  static Set<String> in(ClassReader reader) {
    return new AnnotationNames(reader).readClass();
  }

  private Set<String> readClass() {
    at += 6; // access, name and superclass
    int interfaces = next();
    at += 2 * interfaces;
    readMembers(false);
    readMembers(true);
    readAttributes(true);
    return found;
  }

  private void readMembers(boolean wanted) {
    for (int left = next(); left > 0; left--) {
      at += 6; // access, name and descriptor
      readAttributes(wanted);
    }
  }

  private void readAttributes(boolean wanted) {
    for (int left = next(); left > 0; left--) {
      String name = reader.readUTF8(at, buffer);
      int length = reader.readInt(at + 2);
      if (length < 0) {
        throw new IllegalArgumentException("an attribute is longer than any class file");
      }
      at += 6;
      int end = at + length;
      if (wanted && (name.equals(Outline.VISIBLE) || name.equals(Outline.INVISIBLE))) {
        for (int count = next(); count > 0; count--) {
          found.add(Readers.classIn(reader.readUTF8(at, buffer), 0));
          skipAnnotation();
        }
      }
      at = end;
    }
  }

  private void skipAnnotation() {
    at += 2;
    for (int left = next(); left > 0; left--) {
      at += 2;
      skipValue();
    }
  }

  private void skipValue() {
    switch (reader.readByte(at++)) {
      case '@' -> skipAnnotation();
      case '[' -> {
        for (int left = next(); left > 0; left--) {
          skipValue();
        }
      }
      case 'e' -> at += 4;
      default -> at += 2;
    }
  }

  private int next() {
    at += 2;
    return reader.readUnsignedShort(at - 2);
  }
}
