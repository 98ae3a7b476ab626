package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.classfile.Outline;
import java.util.List;

/** Finds code that is selected but cannot be woven, so that it is never passed over in silence. */
final class UnweavableCode {
  private final Rules rules;
  private final TypeLookup lookup;
  private final List<String> found;

  UnweavableCode(Rules rules, TypeLookup lookup, List<String> found) {
    this.rules = rules;
    this.lookup = lookup;
    this.found = found;
  }

  /** The JVM shows the class of a lambda to no agent. */
  void checkLambdas(Outline outline) {
    for (String name : outline.lambdaTypes()) {
      for (MethodChoice choice : rules.chooseAbstract(lookup, name)) {
        found.add(
            name
                + "#"
                + choice.method.name()
                + " is not audited where a lambda or a method reference implements it, as in "
                + outline.name()
                + "; write a class there");
      }
    }
  }

  /** A superclass is woven without regard to its subclasses, and may be loaded long before. */
  void checkInherited(Hierarchy hierarchy) {
    for (String name : hierarchy.unreadable()) {
      if (lookup.isMarked(name)) {
        unreadable(name);
      }
    }
    for (MethodInfo method : hierarchy.virtualMethods()) {
      boolean declared = method.owner().equals(hierarchy.subject().name());
      MethodInfo inherited = declared ? null : hierarchy.inheritedCode(method);
      if (inherited != null && isAskedForInVain(hierarchy, inherited)) {
        found.add(
            hierarchy.subject().name()
                + "#"
                + method.name()
                + " is not audited, because its code is inherited; override it there"
                + (Reserved.isJdk(inherited.owner()) ? "" : ", or select " + inherited.source()));
      }
    }
  }

  void checkNative(MethodChoice choice) {
    if (!choice.askedBy.isEmpty()) {
      found.add(choice.method.source() + " is native and cannot be audited; audit its caller");
    }
  }

  void unreadable(String name) {
    found.add(
        "the subtypes of "
            + name
            + " may not be audited, because their class loader does not hand out its class file;"
            + " annotate or name the subtypes themselves");
  }

  void passedOver(String name) {
    found.add(
        "some subtypes of "
            + name
            + " may not be audited, because it lies in a library's package; move it, or add include="
            + name);
  }

  private boolean isAskedForInVain(Hierarchy hierarchy, MethodInfo inherited) {
    boolean askedBelow = false;
    for (String type : rules.choose(lookup, hierarchy, inherited).askedBy) {
      askedBelow |= !hierarchy.inherits(inherited.owner(), type);
    }
    if (!askedBelow || Reserved.isJdk(inherited.owner())) {
      return askedBelow;
    }
    ClassInfo owner = lookup.find(inherited.owner());
    return owner == null
        || !rules.choose(lookup, new Hierarchy(owner, lookup), inherited).isSelected();
  }
}
