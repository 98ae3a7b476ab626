package dev.auditknot.agent.integration;

import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.Remapper;

/**
 * The names under which one form of a framework comes, such as the packages of its older versions.
 *
 * @param renamings as in {@link Integration#editions}; empty for the names as they are written
 */
public record Edition(String renamings) {
  /** Takes a binary name. */
  public String rename(String className) {
    for (String renaming : renamings.split(",", 0)) {
      int equals = renaming.indexOf('=');
      if (equals > 0 && className.startsWith(renaming.substring(0, equals) + ".")) {
        return renaming.substring(equals + 1) + className.substring(equals);
      }
    }
    return className;
  }

  public Remapper remapper() {
    return new Remapper(Opcodes.ASM9) {
      @Override
      public String map(String internalName) {
        return rename(internalName.replace('/', '.')).replace('.', '/');
      }
    };
  }

  byte[] rename(byte[] classFile) {
    if (renamings.isEmpty()) {
      return classFile;
    }
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(classFile).accept(new ClassRemapper(writer, remapper()), 0);
    return writer.toByteArray();
  }
}
