package dev.auditknot.agent.weave;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.Readers;
import dev.auditknot.agent.integration.Coverage;
import dev.auditknot.agent.integration.HookedMethod;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.integration.Link;
import dev.auditknot.agent.plan.MethodPlan;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Hooks the frameworks' classes as they load. A failure leaves the class as it is. */
final class FrameworkTransformer implements ClassFileTransformer {
  private static final int UNHOOKABLE =
      Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;

  private final Integrations integrations;
  private final Coverage coverage;
  private final Loaders loaders;

  FrameworkTransformer(Integrations integrations, Coverage coverage, Loaders loaders) {
    this.coverage = coverage;
    this.integrations = integrations;
    this.loaders = loaders;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    Link link = internalName == null ? null : notice(loader, internalName);
    if (link == null || loader == null) {
      return null;
    }
    String name = requireNonNull(internalName).replace('/', '.');
    try {
      List<HookedMethod> hooks = link.hooksIn(name);
      return hooks.isEmpty() ? null : hook(classFile, hooks, link, loaders.of(loader));
    } catch (Throwable t) {
      link.turnOff(name + " cannot be woven: " + t);
      return null;
    }
  }

  /** Takes note of a class that was loaded before the agent. True if it must be transformed. */
  boolean notice(Class<?> type) {
    Link link = notice(type.getClassLoader(), type.getName().replace('.', '/'));
    return link != null && !link.hooksIn(type.getName()).isEmpty();
  }

  /** Notes that the JVM would not take a loaded class back. */
  void refused(Class<?> type, Throwable cause) {
    Link link = notice(type.getClassLoader(), type.getName().replace('.', '/'));
    if (link != null && !link.hooksIn(type.getName()).isEmpty()) {
      link.turnOff(type.getName() + " cannot be woven: " + cause);
    }
  }

  /** Loads no class for one that is not watched: the JDK may be loading what this code needs. */
  private @Nullable Link notice(@Nullable ClassLoader loader, String internalName) {
    coverage.notice(internalName);
    return integrations.watches(internalName)
            && (loader == null || !Transformer.isLeftAlone(loader))
        ? integrations.notice(internalName, loader)
        : null;
  }

  private byte @Nullable [] hook(
      byte[] classFile, List<HookedMethod> hooks, Link link, Loaders.State state) {
    ClassReader reader = Readers.open(classFile);
    if ((reader.getAccess() & Opcodes.ACC_INTERFACE) != 0) {
      return null; // it has taken the name of a class of earlier versions
    }
    Map<String, String> missing = new TreeMap<>();
    for (HookedMethod hook : hooks) {
      if (!hook.optional()) {
        missing.put(hook.hook() + hook.name(), hook.className() + "#" + hook.name());
      }
    }
    List<ClassWeaver.Target> targets = new ArrayList<>();
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            for (HookedMethod hook : hooks) {
              if ((access & UNHOOKABLE) == 0 && hook.matches(name, descriptor)) {
                missing.remove(hook.hook() + name);
                MethodPlan plan =
                    MethodPlan.passingArguments(
                        hook.className(), name, descriptor, access, hook.parameterCount());
                int number = state.numberOnce(plan.signature(), link.site(hook));
                targets.add(
                    new ClassWeaver.Target(
                        plan, number, hook.replacesLast() ? hook.parameterCount() - 1 : -1));
              }
            }
            return null;
          }
        },
        ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    if (!missing.isEmpty()) {
      link.turnOff("there is no " + String.join(" or ", missing.values()));
      return null;
    }
    byte[] woven = ClassWeaver.weave(classFile, targets);
    link.woven(hooks.get(0).className());
    return woven;
  }
}
