package dev.auditknot.agent.config;

import dev.auditknot.Delivery;

/** The keys that {@code method[C#m]} and {@code annotation[A]} rules share. */
public record RuleOptions(
    IndexedOption<String> action,
    IndexedOption<String> resource,
    IndexedOption<String> resourceId,
    IndexedOption<String> actor,
    IndexedOption<String> tenant,
    IndexedOption<String> detail,
    IndexedOption<String> deniedIf,
    IndexedOption<String> failedIf,
    IndexedOption<Boolean> outermost,
    IndexedOption<Boolean> scope,
    IndexedOption<Delivery> delivery) {

  static RuleOptions add(Section section, String rule, ValueType<Delivery> modes, String summary) {
    return new RuleOptions(
        section.indexed(rule + ".action", Types.TEXT, summary),
        section.indexed(rule + ".resource", Types.TEXT, "The resource's type."),
        section.indexed(rule + ".resource-id", Types.TEXT, "A path to the resource's id."),
        section.indexed(rule + ".actor", Types.TEXT, "A path to the user's id."),
        section.indexed(rule + ".tenant", Types.TEXT, "A path to the tenant."),
        section.indexed(rule + ".detail.NAME", Types.TEXT, "A path to the detail `NAME`."),
        section.indexed(
            rule + ".denied-if",
            Types.TEXT,
            "A call that returns is `denied` if this holds, like `result == false`."),
        section.indexed(
            rule + ".failed-if",
            Types.TEXT,
            "A call that returns is a `failure` if this holds, like `result.code != 0`."),
        section.indexed(
            rule + ".outermost",
            Types.FLAG,
            "Of nested calls of one method, as in a chain of decorators, only the outermost gets a record."),
        section.indexed(
            rule + ".scope",
            Types.FLAG,
            "Hands the call's actor and tenant to the calls inside it."),
        section.indexed(rule + ".delivery", modes, "The rule's `delivery`."));
  }
}
