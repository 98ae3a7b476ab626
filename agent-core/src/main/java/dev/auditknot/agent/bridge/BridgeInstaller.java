package dev.auditknot.agent.bridge;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.event.EventQueue;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.SimpleRemapper;

/**
 * Defines the bridge in java.lang. This takes neither {@code Unsafe} nor the boot class path, so
 * the JVM warns of nothing and keeps its shared class archive.
 */
public final class BridgeInstaller {
  /** The internal name of {@link Bridge}, which must not be loaded under it. */
  public static final String TEMPLATE = "dev/auditknot/agent/bridge/Bridge";

  /** The internal name that woven code uses. */
  public static final String NAME = "java/lang/AuditknotBridge";

  private BridgeInstaller() {}

  /**
   * Works once in a JVM.
   *
   * @return counts, as dropped events, the calls that the bridge has lost and not yet reported
   */
  public static Runnable install(
      Instrumentation instrumentation, SiteTable sites, Object facade, EventQueue queue) {
    Map<String, Set<Module>> opens = Map.of("java.lang", Set.of(BridgeInstaller.class.getModule()));
    instrumentation.redefineModule(
        Object.class.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    try {
      MethodHandles.Lookup own = MethodHandles.lookup();
      Class<?> bridge =
          MethodHandles.privateLookupIn(Object.class, own).defineClass(copy("Bridge"));
      Object handler =
          own.defineClass(copy("Handler"))
              .getDeclaredConstructors()[0]
              .newInstance(sites, facade, queue);
      Field field = bridge.getDeclaredField("handler");
      field.setAccessible(true);
      field.set(null, handler);
      return (Runnable) handler;
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("cannot define " + NAME, e);
    }
  }

  private static byte[] copy(String template) throws IOException {
    try (InputStream in = BridgeInstaller.class.getResourceAsStream(template + ".class")) {
      ClassWriter writer = new ClassWriter(0);
      SimpleRemapper names = new SimpleRemapper(Opcodes.ASM9, TEMPLATE, NAME);
      new ClassReader(requireNonNull(in).readAllBytes())
          .accept(new ClassRemapper(writer, names), 0);
      return writer.toByteArray();
    }
  }
}
