package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.AnnotationInfo;
import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.config.SelectionOptions.Coverage;
import dev.auditknot.agent.select.MemberRules.Member;
import dev.auditknot.agent.select.PackageRules.Policy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Whether one method is audited, and by what: the precedence of docs/selecting.md. */
final class MethodChoice {
  private static final String NOT_AUDITED = "dev.auditknot.NotAudited";

  /** Settings, with the declaration whose parameters their paths name. */
  record Layer(Settings settings, MethodInfo declaration) {}

  final Hierarchy hierarchy;
  final MethodInfo method;
  final String sourceName;
  final Policy policy;
  final List<MethodInfo> declarations;

  /** Each list overrides from first to last. Parameter annotations come between the two. */
  final List<Layer> annotationLayers = new ArrayList<>();

  final List<Layer> ruleLayers = new ArrayList<>();
  final List<Rule> matchedRules = new ArrayList<>();

  /** The methods, each as a member of the type that selects it, for which this one stands. */
  final Set<String> roles = new HashSet<>();

  /** The types that ask for this very method, whoever implements it. */
  final Set<String> askedBy = new HashSet<>();

  private final MemberRules rules;
  private final TypeLookup lookup;
  private boolean selected;

  MethodChoice(
      MemberRules rules, TypeLookup lookup, Hierarchy hierarchy, MethodInfo method, Policy policy) {
    this.rules = rules;
    this.lookup = lookup;
    this.hierarchy = hierarchy;
    this.method = method;
    this.policy = policy;
    sourceName = Generated.sourceName(hierarchy.subject(), method);
    declarations = hierarchy.declarations(method);
    if (declarations.isEmpty()) {
      return;
    }
    int optOut = nearestOptOut();
    boolean ordinary = optOut < 0 && isOrdinary();
    if (ordinary && isInSelectedPackage()) {
      selected = true;
      matchedRules.addAll(policy.selecting());
    }
    for (ClassInfo type : hierarchy.types()) {
      applyTypeAnnotations(type, ordinary);
    }
    for (MethodInfo own : declarations.subList(Math.max(0, optOut), declarations.size())) {
      for (AnnotationInfo marker : lookup.markers(own.annotations())) {
        if (apply(marker, own, true)) {
          select(own.owner(), own, true);
        }
      }
    }
    for (ClassInfo type : hierarchy.types()) {
      applyRules(type, ordinary);
    }
  }

  boolean isSelected() {
    return selected;
  }

  private int nearestOptOut() {
    int nearest = -1;
    for (int i = 0; i < declarations.size(); i++) {
      for (AnnotationInfo annotation : declarations.get(i).annotations()) {
        nearest = annotation.type().equals(NOT_AUDITED) ? i : nearest;
      }
    }
    return nearest;
  }

  /** Whether the selection of a whole type or package takes it in. */
  private boolean isOrdinary() {
    return method.is(Opcodes.ACC_PUBLIC)
        && !method.isConstructor()
        && !Generated.isObjectMethod(method)
        && !Generated.isEnumHelper(hierarchy.subject(), method)
        && !policy.excludes(method.name())
        && !policy.excludes(sourceName);
  }

  /** A package selects the code that is in it, and so no method that lacks code. */
  private boolean isInSelectedPackage() {
    return policy.coverage() == Coverage.PUBLIC
        && method.owner().equals(hierarchy.subject().name())
        && !method.is(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)
        && !Generated.isCompilers(hierarchy.subject());
  }

  /** A superclass hands its annotation down whole; an interface only for its own methods. */
  private void applyTypeAnnotations(ClassInfo type, boolean ordinary) {
    List<AnnotationInfo> markers = lookup.markers(type.annotations());
    MethodInfo member = markers.isEmpty() ? null : memberOf(type);
    if (member == null && type.isInterface()) {
      return;
    }
    MethodInfo declaration = member == null ? method : member;
    for (AnnotationInfo marker : markers) {
      if (apply(marker, declaration, ordinary)) {
        select(type.name(), declaration, type.isInterface());
      }
    }
  }

  /** Gives whether it selects. {@code @Audited} lends its settings even where it does not. */
  private boolean apply(AnnotationInfo marker, MethodInfo declaration, boolean covers) {
    boolean selects = covers && policy.coverage() != Coverage.OFF;
    Member rule = rules.forAnnotation(marker.type());
    if (rule == null) {
      annotationLayers.add(new Layer(Settings.of(marker), declaration));
    } else if (selects) {
      ruleLayers.add(new Layer(rule.settings(), declaration));
      matchedRules.add(rule.rule());
    }
    return selects;
  }

  private void applyRules(ClassInfo type, boolean ordinary) {
    List<Member> candidates = rules.forClass(type.name());
    MethodInfo member = candidates.isEmpty() ? null : memberOf(type);
    if (member == null) {
      return;
    }
    for (Member rule : candidates) {
      MethodPattern pattern = rule.pattern();
      if (pattern == null
          ? ordinary
          : (pattern.matches(member, sourceName) || pattern.matches(method, sourceName))) {
        ruleLayers.add(new Layer(rule.settings(), member));
        matchedRules.add(rule.rule());
        select(type.name(), member, type.isInterface() || (pattern != null && pattern.isExact()));
      }
    }
  }

  private void select(String type, MethodInfo member, boolean asked) {
    selected = true;
    roles.add(type + "#" + member.name() + member.parameters());
    if (asked) {
      askedBy.add(type);
    }
  }

  /** The method as the type declares or inherits it. */
  private @Nullable MethodInfo memberOf(ClassInfo type) {
    MethodInfo nearest = null;
    for (MethodInfo declaration : declarations) {
      nearest = hierarchy.inherits(type.name(), declaration.owner()) ? declaration : nearest;
    }
    return nearest;
  }
}
