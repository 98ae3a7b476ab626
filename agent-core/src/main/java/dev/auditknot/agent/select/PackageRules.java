package dev.auditknot.agent.select;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Delivery;
import dev.auditknot.agent.config.Entry;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.SelectionOptions;
import dev.auditknot.agent.config.SelectionOptions.Args;
import dev.auditknot.agent.config.SelectionOptions.Coverage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@code package[P]} rules, and the packages that {@code include} names. */
final class PackageRules {
  /**
   * What holds in one package, with all that it inherits.
   *
   * @param selecting the rules that count as matched once a method here is selected
   */
  record Policy(
      Coverage coverage, List<Glob> exclude, Args args, Delivery delivery, List<Rule> selecting) {
    boolean excludes(String methodName) {
      for (Glob glob : exclude) {
        if (glob.matches(methodName)) {
          return true;
        }
      }
      return false;
    }
  }

  private static final class Keys {
    @Nullable Coverage coverage;
    @Nullable List<Glob> exclude;
    @Nullable Args args;
    @Nullable Delivery delivery;
    @Nullable Rule rule;
    final List<Rule> selecting = new ArrayList<>();
  }

  private final Map<String, Keys> byName = new HashMap<>();
  private final Policy defaults;
  private final List<Rule> all;

  /** Adds each rule that it makes to {@code all}. */
  PackageRules(Options options, List<Rule> all) {
    this.all = all;
    Delivery delivery = options.get(SelectionOptions.DELIVERY);
    defaults = new Policy(Coverage.ANNOTATED, List.of(), Args.NONE, delivery, List.of());
    for (Entry<Coverage> entry : options.entries(SelectionOptions.PACKAGE_AUDIT)) {
      Keys keys = keys(entry);
      keys.coverage = entry.value();
      if (entry.value() == Coverage.PUBLIC) {
        keys.selecting.add(requireNonNull(keys.rule));
      }
    }
    for (Entry<List<String>> entry : options.entries(SelectionOptions.PACKAGE_EXCLUDE)) {
      List<Glob> globs = new ArrayList<>();
      for (String pattern : entry.value()) {
        globs.add(Glob.parse(pattern, entry.origin()));
      }
      keys(entry).exclude = globs;
    }
    for (Entry<Args> entry : options.entries(SelectionOptions.PACKAGE_ARGS)) {
      keys(entry).args = entry.value();
    }
    for (Entry<Delivery> entry : options.entries(SelectionOptions.PACKAGE_DELIVERY)) {
      keys(entry).delivery = entry.value();
    }
  }

  /** The package in {@code com.acme}, {@code com.acme.*} or {@code com.acme.**}. */
  static String packageIn(String text, String origin) {
    String name = text.endsWith(".**") ? text.substring(0, text.length() - 1) : text;
    return Rules.checkedName(
        name.endsWith(".*") ? name.substring(0, name.length() - 2) : name, origin);
  }

  /** A {@code package[P].audit} for the very same package has the last word. */
  void include(Rule rule, String name) {
    Keys keys = keys(name);
    keys.coverage = Objects.requireNonNullElse(keys.coverage, Coverage.PUBLIC);
    keys.selecting.add(rule);
  }

  /** Also marks the rules that select nothing themselves, since a class is all they need. */
  Policy meet(String className) {
    Policy policy = defaults;
    int dot = byName.isEmpty() ? -1 : className.indexOf('.');
    for (; dot >= 0; dot = className.indexOf('.', dot + 1)) {
      Keys keys = byName.get(className.substring(0, dot));
      if (keys != null) {
        policy = narrowed(policy, keys);
        if (keys.rule != null && !keys.selecting.contains(keys.rule)) {
          keys.rule.markMatched();
        }
      }
    }
    return policy;
  }

  private static Policy narrowed(Policy outer, Keys keys) {
    List<Rule> selecting = new ArrayList<>(outer.selecting());
    selecting.addAll(keys.selecting);
    return new Policy(
        Objects.requireNonNullElse(keys.coverage, outer.coverage()),
        Objects.requireNonNullElse(keys.exclude, outer.exclude()),
        Objects.requireNonNullElse(keys.args, outer.args()),
        Objects.requireNonNullElse(keys.delivery, outer.delivery()),
        selecting);
  }

  private Keys keys(Entry<?> entry) {
    String name = packageIn(entry.index(), entry.origin());
    Reserved.check(name, entry.origin());
    Keys keys = keys(name);
    if (keys.rule == null) {
      keys.rule = new Rule("package[" + name + "]", name, entry.origin());
      all.add(keys.rule);
    }
    return keys;
  }

  private Keys keys(String name) {
    byName.putIfAbsent(name, new Keys());
    return requireNonNull(byName.get(name));
  }
}
