package dev.auditknot.agent.scan;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.classfile.Outline;
import dev.auditknot.agent.config.CaptureOptions;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.plan.Condition;
import dev.auditknot.agent.plan.Handling;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.ValuePath;
import dev.auditknot.agent.select.Generated;
import dev.auditknot.agent.select.Reserved;
import dev.auditknot.agent.select.Rule;
import dev.auditknot.agent.select.Rules;
import dev.auditknot.agent.select.Selection;
import dev.auditknot.agent.select.Selector;
import dev.auditknot.agent.select.TypeCache;
import dev.auditknot.agent.select.TypeLookup;
import dev.auditknot.agent.value.SecretNames;
import dev.auditknot.agent.weave.Weaving;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts every class of some archives to the selector that the agent uses. */
public final class Scan {
  private static final String DETAIL = "detail.";

  private final Rules rules;
  private final Archives archives;
  private final List<Outline> outlines;
  private final TypeLookup lookup;
  private final PathCheck paths;
  private final List<ScanReport.Method> methods = new ArrayList<>();
  private final Set<String> implemented = new HashSet<>();
  private final Set<String> errors = new LinkedHashSet<>();
  private final Set<String> warnings;
  private final SecretNames secrets;

  private Scan(Rules rules, SecretNames secrets, Archives archives, Set<String> warnings) {
    this.secrets = secrets;
    this.rules = rules;
    this.archives = archives;
    this.warnings = warnings;
    outlines =
        archives.outlines().stream()
            .filter(type -> !Reserved.isJdk(type.name()) && !Reserved.isOwn(type.name()))
            .toList();
    lookup = new TypeLookup(rules, archives, new TypeCache());
    paths = new PathCheck(lookup, outlines);
  }

  /**
   * @throws OptionException if a rule is wrong
   * @throws IOException if an input cannot be read, or there is no class in any
   */
  public static ScanReport of(Options options, List<Path> inputs) throws IOException {
    Rules rules = new Rules(options);
    Set<String> warnings = new LinkedHashSet<>();
    try (Archives archives = new Archives(warnings::add)) {
      for (Path input : inputs) {
        archives.add(input);
      }
      if (archives.outlines().isEmpty()) {
        throw new IOException("there is no class in " + inputs + "; name built jars or classes");
      }
      SecretNames secrets = new SecretNames(options.get(CaptureOptions.REDACT_NAMES));
      return new Scan(rules, secrets, archives, warnings).run();
    }
  }

  /** The path with its parameter's name, where that is known. */
  static ValuePath named(MethodPlan plan, ValuePath path) {
    int index = path.argumentIndex(plan.parameterNames());
    String name = index < 0 ? null : plan.parameterNames().get(index);
    return name == null ? path : path.from(name);
  }

  private ScanReport run() {
    for (Outline outline : outlines) {
      if (!Generated.isProxy(outline.name(), outline.supertypes())) {
        scanClass(outline);
      }
    }
    for (Outline outline : outlines) {
      take(Selector.selectAbstract(rules, lookup, outline.name(), implemented), true);
    }
    List<Rule> unmatched = rules.unmatched();
    unmatched.forEach(rule -> errors.add(new Unmatched(outlines, lookup).explain(rule)));
    noteMissingSupertypes();
    methods.sort(Comparator.comparing(ScanReport.Method::className));
    return new ScanReport(
        outlines.size(),
        methods,
        unmatched.stream().map(Rule::text).toList(),
        List.copyOf(errors),
        List.copyOf(warnings));
  }

  private void scanClass(Outline outline) {
    byte[] classFile = requireNonNull(archives.read(outline.name()));
    try {
      Selection selection = Selector.select(rules, lookup, outline, classFile);
      if (!selection.methods().isEmpty()) {
        Weaving.rehearse(classFile, selection.methods());
      }
      selection.methods().forEach(method -> implemented.addAll(method.role().standsFor()));
      take(selection, false);
    } catch (RuntimeException e) {
      errors.add(outline.name() + " cannot be woven: " + e);
    }
  }

  private void take(Selection selection, boolean proxyOnly) {
    errors.addAll(selection.badPaths());
    warnings.addAll(selection.gaps());
    for (MethodPlan plan : selection.methods()) {
      errors.addAll(paths.problems(plan));
      methods.add(describe(plan, proxyOnly));
    }
  }

  @SuppressWarnings("ReferenceEquality") // Both conditions may be equal.
  private ScanReport.Method describe(MethodPlan plan, boolean proxyOnly) {
    Map<String, @Nullable ValuePath> paths = new LinkedHashMap<>();
    paths.put("actor.id", plan.actor());
    paths.put("tenant", plan.tenant());
    paths.put("resource.id", plan.resourceId());
    plan.details().forEach((name, path) -> paths.put(DETAIL + name, path));
    Map<String, String> fields = new LinkedHashMap<>();
    paths.forEach(
        (field, path) -> {
          if (path != null) {
            String detailName = field.startsWith(DETAIL) ? field.substring(DETAIL.length()) : null;
            fields.put(
                field, named(plan, path) + (secrets.hide(plan, path, detailName) ? "|redact" : ""));
          }
        });
    Handling handling = plan.handling();
    for (Condition condition : handling.conditions()) {
      fields.put(
          condition == handling.deniedIf() ? "denied-if" : "failed-if",
          condition.on(named(plan, condition.path())).toString());
    }
    if (handling.outermost() != null) {
      fields.put("outermost", "true");
    }
    if (handling.scope()) {
      fields.put("scope", "true");
    }
    return new ScanReport.Method(
        plan.className(),
        MethodInfo.display(plan.role().name(), plan.descriptor()),
        plan.action(),
        plan.resourceType(),
        plan.delivery().name().toLowerCase(Locale.ROOT),
        fields,
        proxyOnly);
  }

  /**
   * A bundled library has many classes for what the application does not use, and so leaves out.
   */
  private void noteMissingSupertypes() {
    Set<String> audited =
        methods.stream().map(ScanReport.Method::className).collect(Collectors.toSet());
    TreeSet<String> missing = new TreeSet<>();
    for (Outline outline : outlines) {
      boolean matters = !archives.isInLibrary(outline.name()) || audited.contains(outline.name());
      for (String name : outline.supertypes()) {
        if (matters && !archives.has(name) && !Reserved.isJdk(name) && !Reserved.isOwn(name)) {
          missing.add(name);
        }
      }
    }
    if (!missing.isEmpty()) {
      warnings.add(
          "what is inherited from "
              + missing.first()
              + (missing.size() > 1 ? " and " + (missing.size() - 1) + " more supertypes" : "")
              + " is not shown; add their jars to see it");
    }
  }
}
