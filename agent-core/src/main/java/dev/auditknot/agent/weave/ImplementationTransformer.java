package dev.auditknot.agent.weave;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.Outline;
import dev.auditknot.agent.classfile.Readers;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.integration.HookedMethod;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.integration.Link;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.value.Supertypes;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Hooks the implementations of the JDK's interfaces, such as drivers and pools. It reads no
 * supertype: a method counts if it has the interface's signature and throws that package's
 * exceptions.
 */
final class ImplementationTransformer implements ClassFileTransformer {
  private static final int UNHOOKABLE =
      Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC;

  /** The hooks in the interfaces of one package, whose internal name ends with a slash. */
  private static final class Api {
    final String folder;
    final byte[] folderBytes;
    final Link link;
    final List<HookedMethod> hooks = new ArrayList<>();

    Api(String folder, Link link) {
      this.folder = folder;
      this.folderBytes = folder.getBytes(UTF_8);
      this.link = link;
    }
  }

  private final List<Api> apis = new ArrayList<>();
  private final Loaders loaders;

  ImplementationTransformer(Integrations integrations, Loaders loaders) {
    this.loaders = loaders;
    Map<String, Api> byFolder = new HashMap<>();
    for (String name : FrameworkIndex.names(Kind.IMPLEMENTED)) {
      String anchor = requireNonNull(FrameworkIndex.value(Kind.IMPLEMENTED, name));
      if (integrations.hasHooks(anchor)) {
        String folder = name.substring(0, name.lastIndexOf('.') + 1).replace('.', '/');
        Link link = integrations.link(anchor, ClassLoader.getPlatformClassLoader());
        byFolder.putIfAbsent(folder, new Api(folder, link));
        requireNonNull(byFolder.get(folder)).hooks.addAll(link.hooksIn(name));
      }
    }
    apis.addAll(byFolder.values());
  }

  boolean isNeeded() {
    return !apis.isEmpty();
  }

  /** For a class that was loaded before the agent. */
  boolean mayHook(Class<?> type) {
    if (isNeeded() && type.getClassLoader() != null) {
      for (Class<?> supertype : Supertypes.of(type)) {
        if (FrameworkIndex.has(Kind.IMPLEMENTED, supertype.getName())) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    // A dynamic proxy only passes calls on, to a class that is hooked.
    if (loader == null
        || internalName == null
        || Transformer.isLeftAlone(loader)
        || internalName.contains("$Proxy")) {
      return null;
    }
    ClassReader reader = Readers.open(classFile);
    String name = internalName.replace('/', '.');
    List<ClassWeaver.Target> targets = new ArrayList<>(0);
    Link link = null;
    try {
      for (Api wanted : apis) {
        if (Outline.mentions(classFile, reader, wanted.folderBytes)
            && addTargets(reader, name, wanted, loader, targets)) {
          link = wanted.link;
        }
      }
      return targets.isEmpty() ? null : ClassWeaver.weave(classFile, targets);
    } catch (Throwable t) {
      if (link != null) {
        link.turnOff(name + " cannot be woven: " + t);
      }
      return null;
    }
  }

  private boolean addTargets(
      ClassReader reader,
      String className,
      Api wanted,
      ClassLoader loader,
      List<ClassWeaver.Target> targets) {
    List<Map.Entry<MethodPlan, HookedMethod>> found = new ArrayList<>();
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            if ((access & (UNHOOKABLE | Opcodes.ACC_PUBLIC)) == Opcodes.ACC_PUBLIC
                && exceptions != null
                && exceptions[0].startsWith(wanted.folder)) {
              for (HookedMethod hook : wanted.hooks) {
                if (hook.matches(name, descriptor)) {
                  found.add(
                      Map.entry(
                          MethodPlan.passingArguments(
                              className, name, descriptor, access, hook.parameterCount()),
                          hook));
                }
              }
            }
            return null;
          }
        },
        ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    // Each closeable of the package has that one.
    if (found.size() == 1 && found.get(0).getValue().name().equals("close")) {
      return false;
    }
    for (Map.Entry<MethodPlan, HookedMethod> one : found) {
      int number =
          loaders.of(loader).numberOnce(one.getKey().signature(), wanted.link.site(one.getValue()));
      targets.add(new ClassWeaver.Target(one.getKey(), number, -1));
    }
    return !found.isEmpty();
  }
}
