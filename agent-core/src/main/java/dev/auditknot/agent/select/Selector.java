package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.classfile.Outline;
import dev.auditknot.agent.config.SelectionOptions.Coverage;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import dev.auditknot.agent.select.PackageRules.Policy;
import dev.auditknot.agent.select.TypeCache.Mark;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.Opcodes;

/** Selects the methods of one class. The agent and scan both ask here, so they agree. */
public final class Selector {
  private final Rules rules;
  private final TypeLookup lookup;
  private final Selection selection = new Selection();
  private final UnweavableCode gaps;

  private Selector(Rules rules, TypeLookup lookup) {
    this.rules = rules;
    this.lookup = lookup;
    this.gaps = new UnweavableCode(rules, lookup, selection.gaps());
  }

  /** Most classes are turned down by their outline, and never parsed. */
  public static Selection select(Rules rules, TypeLookup lookup, Outline outline, byte[] bytes) {
    Selector selector = new Selector(rules, lookup);
    selector.select(outline, bytes);
    return selector.selection;
  }

  /**
   * What a proxy would record, if the type is an interface.
   *
   * @param implemented the roles of the methods that are audited in a class, and so left out
   */
  public static Selection selectAbstract(
      Rules rules, TypeLookup lookup, String name, Set<String> implemented) {
    Selector selector = new Selector(rules, lookup);
    for (MethodChoice choice : rules.chooseAbstract(lookup, name)) {
      if (Collections.disjoint(implemented, choice.roles)) {
        selector.take(choice, true);
      }
    }
    return selector.selection;
  }

  private void select(Outline outline, byte[] bytes) {
    Policy policy = rules.packages.meet(outline.name());
    Mark earlier = lookup.earlierMark(outline.name());
    boolean marked = lookup.isMarked(outline);
    gaps.checkLambdas(outline);
    if (marked && earlier == Mark.UNREADABLE) {
      gaps.unreadable(outline.name());
    } else if (marked && earlier == Mark.PASSED_OVER) {
      gaps.passedOver(outline.name());
    }
    if (Generated.isProxy(outline.name(), outline.supertypes())) {
      if ((marked || policy.coverage() == Coverage.PUBLIC)
          && !Generated.isPassiveProxy(outline.name())) {
        selectInProxy(ClassInfo.of(bytes));
      }
    } else if (marked) {
      Hierarchy hierarchy = new Hierarchy(lookup.parse(bytes), lookup);
      selectDeclared(hierarchy, policy);
      gaps.checkInherited(hierarchy);
    } else if (policy.coverage() == Coverage.PUBLIC) {
      // Supertypes that select nothing may still carry @NotAudited or a redaction.
      selectDeclared(new Hierarchy(lookup.parse(bytes), lookup), policy);
    }
  }

  private void selectDeclared(Hierarchy hierarchy, Policy policy) {
    for (MethodInfo method : hierarchy.subject().writtenMethods()) {
      if (!method.is(Opcodes.ACC_ABSTRACT)) {
        MethodChoice choice = new MethodChoice(rules.members, lookup, hierarchy, method, policy);
        if (method.is(Opcodes.ACC_NATIVE)) {
          gaps.checkNative(choice);
        } else {
          take(choice, false);
        }
      }
    }
  }

  /** A method is planned like the code that it overrides, or else by its interfaces. */
  private void selectInProxy(ClassInfo proxy) {
    Hierarchy whole = new Hierarchy(proxy, lookup);
    List<MethodInfo> open = new ArrayList<>();
    for (MethodInfo method : proxy.writtenMethods()) {
      MethodInfo code = method.isVirtual() ? whole.inheritedCode(method) : null;
      if (code != null) {
        selectInFrontOf(code, method);
      } else if (method.isVirtual()) {
        open.add(method);
      }
    }
    for (String name : proxy.supertypes()) {
      ClassInfo type = lookup.isMarked(name) ? lookup.find(name) : null;
      if (type != null) {
        Hierarchy hierarchy = new Hierarchy(type, lookup);
        for (Iterator<MethodInfo> methods = open.iterator(); methods.hasNext(); ) {
          if (take(rules.choose(lookup, hierarchy, methods.next()), true)) {
            methods.remove();
          }
        }
      }
    }
  }

  private void selectInFrontOf(MethodInfo code, MethodInfo override) {
    ClassInfo owner =
        Reserved.isJdk(code.owner()) || code.is(Opcodes.ACC_NATIVE)
            ? null
            : lookup.find(code.owner());
    MethodChoice choice =
        owner == null ? null : rules.choose(lookup, new Hierarchy(owner, lookup), code);
    if (owner != null && choice != null && choice.isSelected()) {
      Role.Kind kind =
          Generated.isAsynchronous(owner, code) ? Role.Kind.ASYNC_PROXY : Role.Kind.CLASS_PROXY;
      MethodPlan plan = new Planner(choice, lookup, selection).plan(false);
      selection.methods().add(plan.inProxy(kind, override.descriptor(), override.access()));
    }
  }

  private boolean take(MethodChoice choice, boolean inProxy) {
    if (choice.isSelected()) {
      for (Rule rule : choice.matchedRules) {
        rule.markMatched();
      }
      selection.methods().add(new Planner(choice, lookup, selection).plan(inProxy));
    }
    return choice.isSelected();
  }
}
