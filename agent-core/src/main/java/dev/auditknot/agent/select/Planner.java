package dev.auditknot.agent.select;

import dev.auditknot.Delivery;
import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.config.SelectionOptions.Args;
import dev.auditknot.agent.plan.Handling;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import dev.auditknot.agent.select.MethodChoice.Layer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lays the settings of a selected method over each other, key by key. */
final class Planner {
  private final MethodChoice choice;
  private final MethodInfo method;
  private final TypeLookup lookup;
  private final Selection selection;
  private final String className;
  private final FieldPaths fields;
  private String action;
  private @Nullable String resource;
  private Delivery delivery;
  private String outermost = "";
  private boolean scope;

  Planner(MethodChoice choice, TypeLookup lookup, Selection selection) {
    this.choice = choice;
    this.method = choice.method;
    this.lookup = lookup;
    this.selection = selection;
    className = choice.hierarchy.subject().name();
    fields = new FieldPaths(className + "#" + choice.sourceName, method, choice.declarations);
    action = defaultAction();
    delivery = choice.policy.delivery();
  }

  /**
   * @param inProxy whether the method is a proxy's, with no code behind it that is known
   */
  MethodPlan plan(boolean inProxy) {
    apply(choice.annotationLayers);
    new ParameterAnnotations(choice.declarations, fields, selection.gaps()).apply();
    apply(choice.ruleLayers);
    selection.badPaths().addAll(fields.problems());
    // A path that went astray may have been meant to hide one of these.
    if (choice.policy.args() == Args.SCALARS && fields.problems().isEmpty()) {
      ScalarArguments.addTo(fields, method, lookup);
    }
    return new MethodPlan(
        className,
        method.name(),
        method.descriptor(),
        method.access(),
        fields.parameterNames(),
        chain(),
        action,
        resource,
        fields.get(Settings.ACTOR),
        fields.get(Settings.TENANT),
        fields.get(Settings.RESOURCE_ID),
        fields.details(),
        delivery,
        Handling.of(
            fields.condition(Settings.DENIED_IF),
            fields.condition(Settings.FAILED_IF),
            outermost.isEmpty() ? null : outermost,
            scope),
        new Role(
            inProxy ? Role.Kind.INTERFACE_PROXY : kindOfCode(), choice.sourceName, choice.roles));
  }

  private String defaultAction() {
    return Names.defaultAction(className, choice.sourceName);
  }

  private Role.Kind kindOfCode() {
    if (!Generated.isForwarder(choice.hierarchy.subject(), method)) {
      return Role.Kind.CODE;
    }
    return action.equals(defaultAction()) ? Role.Kind.FORWARDER : Role.Kind.NAMED_FORWARDER;
  }

  private void apply(List<Layer> layers) {
    for (Layer layer : layers) {
      Settings settings = layer.settings();
      action = Objects.requireNonNullElse(settings.action, action);
      resource = settings.resource == null ? resource : settings.resource;
      delivery = Objects.requireNonNullElse(settings.delivery, delivery);
      outermost = Objects.requireNonNullElse(settings.outermost, outermost);
      scope = Objects.requireNonNullElse(settings.scope, scope);
      for (Map.Entry<String, String> condition : settings.conditions.entrySet()) {
        fields.bindCondition(condition.getKey(), condition.getValue(), layer.declaration());
      }
      for (Map.Entry<String, String> path : settings.paths.entrySet()) {
        fields.bind(path.getKey(), path.getValue(), layer.declaration());
      }
    }
  }

  /** The constructors that this one runs first. */
  private List<String> chain() {
    List<String> chain = new ArrayList<>();
    MethodInfo.Call call = method.isConstructor() ? method.delegate() : null;
    while (call != null && !chain.contains(call.owner() + "#<init>" + call.descriptor())) {
      chain.add(call.owner() + "#<init>" + call.descriptor());
      call = delegateOf(call);
    }
    return chain;
  }

  private MethodInfo.@Nullable Call delegateOf(MethodInfo.Call call) {
    ClassInfo type = Reserved.isJdk(call.owner()) ? null : lookup.find(call.owner());
    for (MethodInfo other : type == null ? List.<MethodInfo>of() : type.methodsNamed("<init>")) {
      if (other.descriptor().equals(call.descriptor())) {
        return other.delegate();
      }
    }
    return null;
  }
}
