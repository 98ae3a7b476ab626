package dev.auditknot.agent.classfile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * All that selection needs of one class file. Names are binary names.
 *
 * @param supertypes the direct ones, superclass first, without {@code Object}
 * @param fields each field's generic signature or descriptor, by name; no static ones
 * @param methods by name, in the order of the class file
 */
public record ClassInfo(
    String name,
    int access,
    List<String> supertypes,
    List<AnnotationInfo> annotations,
    Map<String, String> fields,
    Map<String, List<MethodInfo>> methods) {

  public static ClassInfo of(byte[] classFile) {
    ClassReader reader = Readers.open(classFile);
    ClassInfo info =
        new ClassInfo(
            Readers.binaryName(reader.getClassName()),
            reader.getAccess(),
            Readers.supertypes(reader),
            new ArrayList<>(),
            new HashMap<>(),
            new LinkedHashMap<>());
    reader.accept(new ClassParser(info), ClassReader.SKIP_FRAMES);
    return info;
  }

  public static String packageOf(String className) {
    return className.substring(0, Math.max(0, className.lastIndexOf('.')));
  }

  public boolean is(int flags) {
    return (access & flags) != 0;
  }

  public boolean isInterface() {
    return is(Opcodes.ACC_INTERFACE);
  }

  public List<MethodInfo> methodsNamed(String methodName) {
    return methods.getOrDefault(methodName, List.of());
  }

  /** Its methods and constructors, less those that a compiler marked as its own. */
  public List<MethodInfo> writtenMethods() {
    List<MethodInfo> written = new ArrayList<>();
    for (List<MethodInfo> overloads : methods.values()) {
      for (MethodInfo method : overloads) {
        if (!method.isGenerated()) {
          written.add(method);
        }
      }
    }
    return written;
  }

  /** Whether it was compiled with line numbers. */
  public boolean hasLines() {
    boolean any = false;
    for (MethodInfo method : writtenMethods()) {
      any |= method.hasLines();
    }
    return any;
  }
}
