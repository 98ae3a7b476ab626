package dev.auditknot.agent.classfile;

import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * A method or a constructor as one class declares it.
 *
 * @param signature the generic signature, or the descriptor where there is none
 * @param parameterNames one for each parameter in the descriptor, null where it is not known
 * @param delegate what a bridge calls, or the constructor that a constructor calls first
 * @param forwarding set if all its code does is to call a method of its own name
 * @param hasLines whether its code has line numbers
 */
public record MethodInfo(
    String owner,
    int access,
    String name,
    String descriptor,
    String signature,
    List<AnnotationInfo> annotations,
    List<@Nullable String> parameterNames,
    List<List<AnnotationInfo>> parameterAnnotations,
    @Nullable Call delegate,
    @Nullable Forwarding forwarding,
    boolean hasLines) {

  /** The target of an instruction. */
  public record Call(String owner, String descriptor) {}

  /**
   * The method that gets a call.
   *
   * @param name the caller's own name, or that and a suffix after a dollar sign
   */
  public record Forwarding(String owner, String name) {}

  /** The parameters of a descriptor, with their brackets. */
  public static String parameters(String descriptor) {
    return descriptor.substring(0, descriptor.indexOf(')') + 1);
  }

  /** Such as {@code transfer(java.lang.String,long)}, which a rule accepts as it is. */
  public static String display(String name, String descriptor) {
    return name + "(" + String.join(",", parameterTypes(descriptor)) + ")";
  }

  public static List<String> parameterTypes(String descriptor) {
    List<String> names = new ArrayList<>();
    for (Type type : Type.getArgumentTypes(descriptor)) {
      names.add(type.getClassName());
    }
    return names;
  }

  public String parameters() {
    return parameters(descriptor);
  }

  public boolean is(int flags) {
    return (access & flags) != 0;
  }

  public boolean isConstructor() {
    return name.equals("<init>");
  }

  public boolean isGenerated() {
    return is(Opcodes.ACC_SYNTHETIC | Opcodes.ACC_BRIDGE) || name.equals("<clinit>");
  }

  /** Whether it can override, and be overridden. */
  public boolean isVirtual() {
    return !is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE) && !isConstructor();
  }

  /** Such as {@code com.acme.Bank#transfer}. */
  public String source() {
    return owner + "#" + name;
  }
}
