package dev.auditknot.agent.scan;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.classfile.Outline;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Spelling;
import dev.auditknot.agent.select.Hierarchy;
import dev.auditknot.agent.select.Reserved;
import dev.auditknot.agent.select.Rule;
import dev.auditknot.agent.select.TypeLookup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Says why a rule matches nothing, and what may have been meant. */
record Unmatched(List<Outline> outlines, TypeLookup lookup) {
  String explain(Rule rule) {
    return rule.origin() + ": " + rule.text() + " matches nothing" + reason(rule);
  }

  private String reason(Rule rule) {
    String[] parts = rule.target().split("[#(]", -1);
    String name = parts[0].strip().replaceFirst("^@|\\.\\*+$", "").replace('$', '.');
    Map<String, String> known = names(rule.text().startsWith("annotation["));
    boolean jdkMethod = parts.length > 1 && Reserved.isJdk(name);
    if (!known.containsKey(name) && !jdkMethod) {
      return hint(name, known.keySet());
    }
    ClassInfo type = parts.length > 1 ? lookup.find(known.getOrDefault(name, name)) : null;
    if (type == null) {
      return "; it is there, but none of its methods is selected";
    }
    String method = parts[1].strip();
    List<String> overloads = new ArrayList<>();
    Set<String> names = new TreeSet<>();
    for (ClassInfo owner : new Hierarchy(type, lookup).types()) {
      for (MethodInfo candidate : owner.writtenMethods()) {
        names.add(candidate.name());
        if (candidate.name().equals(method)) {
          overloads.add(
              owner.name() + "#" + MethodInfo.display(candidate.name(), candidate.descriptor()));
        }
      }
    }
    return overloads.isEmpty()
        ? Spelling.hint(method, names)
        : "; no scanned code fits it. That name is declared as " + String.join(", ", overloads);
  }

  private static String hint(String name, Set<String> known) {
    int dot = name.lastIndexOf('.');
    String last = name.substring(dot + 1);
    for (String candidate : known) {
      if (candidate.endsWith("." + last) && dot < 0) {
        return "; did you mean " + OptionException.quote(candidate) + "?";
      }
    }
    String hint = Spelling.hint(name, known);
    boolean afterClass = name.matches(".*\\.\\p{Lu}[^.]*\\.\\p{Ll}[^.]*");
    return afterClass ? "; write a method as " + name.substring(0, dot) + "#" + last : hint;
  }

  /** Binary names, by the name as a rule may spell it. */
  private Map<String, String> names(boolean annotations) {
    Map<String, String> names = new TreeMap<>();
    for (Outline outline : outlines) {
      for (String name : annotations ? outline.annotations() : Set.of(outline.name())) {
        names.put(name.replace('$', '.'), name);
        for (String outer = ClassInfo.packageOf(name); !annotations && !outer.isEmpty(); ) {
          names.put(outer, outer);
          outer = ClassInfo.packageOf(outer);
        }
      }
    }
    return names;
  }
}
