package dev.auditknot.agent.weave;

import dev.auditknot.agent.bridge.SiteTable;
import dev.auditknot.agent.capture.Capture;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.WebOptions;
import dev.auditknot.agent.context.Catalog;
import dev.auditknot.agent.context.Frameworks;
import dev.auditknot.agent.context.Point;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Hooks the frameworks of the {@link Catalog} as they load. A failure leaves the class as it is.
 */
final class FrameworkTransformer implements ClassFileTransformer {
  private static final ClassLoader OWN = FrameworkTransformer.class.getClassLoader();

  private final Options options;
  private final Capture capture;
  private final SiteTable table;
  private final WeaveRecords records;
  private final boolean withSecurityEvents;
  private final Map<Point, Integer> numbers = new HashMap<>();
  private @Nullable Frameworks frameworks;

  FrameworkTransformer(Options options, Capture capture, SiteTable table, WeaveRecords records) {
    this.options = options;
    this.capture = capture;
    this.table = table;
    this.records = records;
    withSecurityEvents = options.get(WebOptions.SECURITY_AUDIT);
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    // With no class to load: the JDK may be loading what this code needs.
    if (internalName == null || isIgnored(loader, internalName)) {
      return null;
    }
    try {
      Map<String, Point> points = notice(loader, internalName);
      return points.isEmpty() ? null : hook(classFile, internalName.replace('/', '.'), points);
    } catch (Throwable t) {
      records.failed(internalName.replace('/', '.'), List.of(), t);
      return null;
    }
  }

  /** Takes note of a class that was loaded before the agent. True if it must be transformed. */
  boolean notice(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return !isIgnored(loader, type.getName())
        && !notice(loader, type.getName().replace('.', '/')).isEmpty();
  }

  /** Notes that the JVM would not take a loaded class back. */
  void refused(Class<?> type, Throwable cause) {
    if (notice(type)) {
      records.failed(type.getName(), List.of(), cause);
    }
  }

  /** The boot loader has nothing of interest but OpenTelemetry's agent. */
  private static boolean isIgnored(@Nullable ClassLoader loader, String name) {
    return loader == null
        ? !name.startsWith("io")
        : loader == OWN || Transformer.isMadeByAgent(loader);
  }

  private Map<String, Point> notice(@Nullable ClassLoader loader, String internalName) {
    Catalog.Source source = Catalog.source(internalName);
    if (source != null) {
      frameworks().found(source, loader, internalName.replace('/', '.'));
    }
    return Catalog.points(internalName, withSecurityEvents);
  }

  private byte @Nullable [] hook(byte[] classFile, String name, Map<String, Point> points) {
    HookedMethods methods = HookedMethods.in(classFile, points);
    for (String missing : methods.missing()) {
      records
          .warnings()
          .once(
              name
                  + " is of a version that has no "
                  + missing
                  + ", so records may be missing or lack fields");
    }
    List<ClassWeaver.Target> targets = new ArrayList<>();
    for (HookedMethods.Found method : methods.found()) {
      Point point = method.point();
      targets.add(
          new ClassWeaver.Target(
              method.plan(), number(point), false, point.replacesLastArgument()));
    }
    return targets.isEmpty() ? null : ClassWeaver.weave(classFile, targets);
  }

  private synchronized int number(Point point) {
    return numbers.computeIfAbsent(point, unused -> table.add(frameworks().site(point)));
  }

  private synchronized Frameworks frameworks() {
    if (frameworks == null) {
      frameworks = new Frameworks(options, capture, records.warnings());
    }
    return frameworks;
  }
}
