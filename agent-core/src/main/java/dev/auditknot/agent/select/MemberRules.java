package dev.auditknot.agent.select;

import dev.auditknot.Delivery;
import dev.auditknot.agent.config.Entry;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.RuleOptions;
import dev.auditknot.agent.config.SelectionOptions;
import dev.auditknot.agent.plan.Condition;
import dev.auditknot.agent.plan.ValuePath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules that name a class, a method or an annotation, indexed by that class. */
final class MemberRules {
  /** An {@code annotation[A]} rule has no pattern, and neither has the inclusion of a class. */
  record Member(Rule rule, @Nullable MethodPattern pattern, Settings settings) {}

  private final Map<String, Member> byText = new HashMap<>();
  private final Map<String, List<Member>> byClass = new HashMap<>();
  private final Map<String, Member> byAnnotation = new HashMap<>();
  private final List<Rule> all;
  private boolean namesJdkType;
  private boolean namesClass;

  /** Adds each rule that it makes to {@code all}. */
  MemberRules(Options options, List<Rule> all) {
    this.all = all;
    read(options, SelectionOptions.METHOD, true);
    read(options, SelectionOptions.ANNOTATION, false);
  }

  /** The rules for this class and its methods, the least specific first. */
  List<Member> forClass(String className) {
    return byClass.isEmpty() ? List.of() : byClass.getOrDefault(Names.key(className), List.of());
  }

  @Nullable Member forAnnotation(String className) {
    return byAnnotation.isEmpty() ? null : byAnnotation.get(Names.key(className));
  }

  boolean namesJdkType() {
    return namesJdkType;
  }

  boolean namesAnyType() {
    return namesClass || !byAnnotation.isEmpty();
  }

  void addClass(Rule rule, String className) {
    add(className, new Member(rule, null, new Settings()));
  }

  Member addMethod(Rule rule) {
    String text = rule.target();
    int hash = text.indexOf('#');
    if (hash < 0) {
      throw new OptionException(
          rule.origin(),
          OptionException.quote(text) + " names no method; write it like com.acme.Bank#transfer");
    }
    String className = Rules.checkedName(text.substring(0, hash).strip(), rule.origin());
    Reserved.check(className, rule.origin());
    MethodPattern pattern = MethodPattern.parse(text.substring(hash + 1).strip(), rule.origin());
    Member member = new Member(rule, pattern, new Settings());
    add(className, member);
    return member;
  }

  private void add(String className, Member member) {
    // An include is taken for a class too. The libraries begin their classes' names in upper case.
    namesClass |=
        member.pattern() != null
            || !Character.isLowerCase(className.charAt(className.lastIndexOf('.') + 1));
    namesJdkType |= Reserved.isJdk(className);
    byClass.putIfAbsent(Names.key(className), new ArrayList<>());
    List<Member> members = forClass(className);
    int place = members.size();
    while (place > 0 && outranks(members.get(place - 1), member)) {
      place--;
    }
    members.add(place, member);
  }

  /** System properties have no order, so a tie goes by the text. */
  private static boolean outranks(Member a, Member b) {
    int order = Integer.compare(specificity(a), specificity(b));
    return (order == 0 ? a.rule().text().compareTo(b.rule().text()) : order) > 0;
  }

  private static int specificity(Member member) {
    return member.pattern() == null ? -1 : member.pattern().specificity();
  }

  private void read(Options options, RuleOptions keys, boolean method) {
    for (Entry<String> entry : options.entries(keys.action())) {
      settings(entry, method).action = entry.value();
    }
    for (Entry<String> entry : options.entries(keys.resource())) {
      settings(entry, method).resource = entry.value();
    }
    for (Entry<Delivery> entry : options.entries(keys.delivery())) {
      settings(entry, method).delivery = entry.value();
    }
    for (Entry<Boolean> entry : options.entries(keys.outermost())) {
      settings(entry, method).outermost = entry.value() ? entry.index() : "";
    }
    for (Entry<Boolean> entry : options.entries(keys.scope())) {
      settings(entry, method).scope = entry.value();
    }
    readConditions(options.entries(keys.deniedIf()), Settings.DENIED_IF, method);
    readConditions(options.entries(keys.failedIf()), Settings.FAILED_IF, method);
    readPaths(options.entries(keys.actor()), Settings.ACTOR, method);
    readPaths(options.entries(keys.tenant()), Settings.TENANT, method);
    readPaths(options.entries(keys.resourceId()), Settings.RESOURCE_ID, method);
    readPaths(options.entries(keys.detail()), Settings.DETAIL, method);
  }

  private void readPaths(List<Entry<String>> entries, String field, boolean method) {
    for (Entry<String> entry : entries) {
      try {
        String path = ValuePath.parse(entry.value()).toString();
        settings(entry, method).paths.put(field + entry.name(), path);
      } catch (IllegalArgumentException e) {
        throw new OptionException(entry.origin(), String.valueOf(e.getMessage()));
      }
    }
  }

  private void readConditions(List<Entry<String>> entries, String key, boolean method) {
    for (Entry<String> entry : entries) {
      try {
        settings(entry, method).conditions.put(key, Condition.parse(entry.value()).toString());
      } catch (IllegalArgumentException e) {
        throw new OptionException(entry.origin(), String.valueOf(e.getMessage()));
      }
    }
  }

  private Settings settings(Entry<?> entry, boolean method) {
    String text = (method ? "method[" : "annotation[") + entry.index() + "]";
    Member member = byText.get(text);
    if (member == null) {
      Rule rule = new Rule(text, entry.index(), entry.origin());
      member = method ? addMethod(rule) : addAnnotation(rule);
      byText.put(text, member);
      all.add(rule);
    }
    return member.settings();
  }

  private Member addAnnotation(Rule rule) {
    String written = rule.target();
    String name =
        Rules.checkedName(written.startsWith("@") ? written.substring(1) : written, rule.origin());
    Reserved.checkNotOwn(name, rule.origin());
    Member member = new Member(rule, null, new Settings());
    Member earlier = byAnnotation.putIfAbsent(Names.key(name), member);
    if (earlier != null) {
      throw new OptionException(
          rule.origin(), rule.text() + " is also " + earlier.rule().text() + "; spell it one way");
    }
    return member;
  }
}
