package dev.auditknot.agent.weave;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.bridge.SiteTable;
import dev.auditknot.agent.capture.Capture;
import dev.auditknot.agent.classfile.LoaderFiles;
import dev.auditknot.agent.classfile.Outline;
import dev.auditknot.agent.integration.Link;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.select.Reserved;
import dev.auditknot.agent.select.Rules;
import dev.auditknot.agent.select.Selection;
import dev.auditknot.agent.select.Selector;
import dev.auditknot.agent.select.TypeLookup;
import dev.auditknot.agent.warn.Warnings;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sees each class that loads, on the thread that loads it. A failure leaves the class as it is. */
final class Transformer implements ClassFileTransformer {
  private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();
  private static final ClassLoader OWN = Transformer.class.getClassLoader();

  private final Rules rules;
  private final Capture capture;
  private final SiteTable table;

  private final Warnings warnings;
  private final WeaveRecords records;
  private final Loaders loaders;

  Transformer(
      Rules rules, Capture capture, SiteTable table, Loaders loaders, WeaveRecords records) {
    this.rules = rules;
    this.capture = capture;
    this.table = table;
    this.loaders = loaders;
    this.records = records;
    warnings = records.warnings();
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    // First of all, and with no class to load: the JDK may be loading what this code needs.
    if (loader == null || isLeftAlone(loader)) {
      return null;
    }
    String name = internalName == null ? "a class with no name" : internalName.replace('/', '.');
    List<MethodPlan> plans = new ArrayList<>(0);
    try {
      if (isReserved(name)) {
        return null;
      }
      // The bytes that the JVM rebuilds for a loaded class lack some annotations and names.
      byte[] original = redefined == null ? null : new LoaderFiles(loader).read(name);
      return weave(loader, original == null ? classFile : original, classFile, plans);
    } catch (Throwable t) {
      records.failed(name, plans, t);
      return null;
    }
  }

  /** Whether transforming a class that is already loaded may change it. */
  boolean mayWeave(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    if (loader == null || isLeftAlone(loader) || isReserved(type.getName())) {
      return false;
    }
    try {
      byte[] classFile = new LoaderFiles(loader).read(type.getName());
      return classFile == null
          || !select(loader, Outline.of(classFile), classFile).methods().isEmpty();
    } catch (RuntimeException e) {
      return true; // transforming it reports the failure
    }
  }

  /** Notes that the JVM would not take a loaded class back. */
  void refused(Class<?> type, Throwable cause) {
    List<ClassWeaver.Target> targets = loaders.of(type.getClassLoader()).woven.get(type.getName());
    if (targets != null) {
      records.failed(type.getName(), plans(targets), cause);
    }
  }

  /**
   * Also a loader that the agent made, for an integration, a plug-in or Byte Buddy. A sink that was
   * audited would make a record for each that it sends.
   */
  static boolean isLeftAlone(ClassLoader loader) {
    return loader == PLATFORM || loader == OWN || loader.getClass().getClassLoader() == OWN;
  }

  /** The JDK names the proxies of the application's interfaces as its own. */
  private static boolean isReserved(String name) {
    return Reserved.isOwn(name) || (Reserved.isJdk(name) && !name.contains(".$Proxy"));
  }

  private Selection select(ClassLoader loader, Outline outline, byte[] classFile) {
    TypeLookup lookup = new TypeLookup(rules, new LoaderFiles(loader), loaders.of(loader).types);
    Selection selection = Selector.select(rules, lookup, outline, classFile);
    for (String problem : selection.badPaths()) {
      warnings.once(problem);
    }
    for (String gap : selection.gaps()) {
      warnings.once(gap);
    }
    return selection;
  }

  /** Adds to {@code plans} first, so that a failure can name them. */
  private byte @Nullable [] weave(
      ClassLoader loader, byte[] described, byte[] classFile, List<MethodPlan> plans) {
    Outline outline = Outline.of(described);
    plans.addAll(select(loader, outline, described).methods());
    if (plans.isEmpty()) {
      return null;
    }
    Loaders.State state = loaders.of(loader);
    List<ClassWeaver.Target> earlier = state.woven.get(outline.name());
    boolean again = earlier != null && plans(earlier).equals(plans);
    List<ClassWeaver.Target> targets = again ? requireNonNull(earlier) : new ArrayList<>();
    if (!again) {
      for (MethodPlan plan : plans) {
        targets.add(new ClassWeaver.Target(plan, state.number(capture.site(plan, loader))));
      }
    }
    String mocks = earlier == null ? null : MockedSite.libraryIn(classFile);
    byte[] current = state.redefinitions.current(outline.name(), classFile);
    byte[] woven =
        ClassWeaver.weave(current, mocks == null ? targets : aroundMocks(targets, mocks, loader));
    if (!again) {
      state.woven.put(outline.name(), targets);
      records.woven(targets);
    }
    return woven;
  }

  /** The same methods, for a class that holds the advice of the library with this anchor. */
  private List<ClassWeaver.Target> aroundMocks(
      List<ClassWeaver.Target> targets, String anchor, ClassLoader loader) {
    Link library = capture.integrations().link(anchor, loader);
    List<ClassWeaver.Target> wrapped = new ArrayList<>();
    for (ClassWeaver.Target target : targets) {
      int number = loaders.of(loader).number(new MockedSite(table.get(target.number()), library));
      wrapped.add(new ClassWeaver.Target(target.plan(), number));
    }
    return wrapped;
  }

  private static List<MethodPlan> plans(List<ClassWeaver.Target> targets) {
    List<MethodPlan> plans = new ArrayList<>();
    for (ClassWeaver.Target target : targets) {
      plans.add(target.plan());
    }
    return plans;
  }
}
