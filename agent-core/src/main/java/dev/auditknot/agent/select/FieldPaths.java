package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.plan.Condition;
import dev.auditknot.agent.plan.ValuePath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** The paths of one method's record, with each parameter's name turned into its position. */
final class FieldPaths {
  private final String source;
  private final MethodInfo method;
  private final List<MethodInfo> declarations;
  private final List<@Nullable String> names;
  private final Map<String, ValuePath> paths = new LinkedHashMap<>();
  private final Map<String, Condition> conditions = new LinkedHashMap<>();
  private final Map<String, String> problems = new LinkedHashMap<>();

  FieldPaths(String source, MethodInfo method, List<MethodInfo> declarations) {
    this.source = source;
    this.method = method;
    this.declarations = declarations;
    names = new ArrayList<>(method.parameterNames());
    for (MethodInfo declaration : declarations) {
      for (int i = 0; i < names.size(); i++) {
        adoptName(i, declaration);
      }
    }
  }

  String source() {
    return source;
  }

  /** Each as the nearest declaration has it, or as the one that asks for its value does. */
  List<@Nullable String> parameterNames() {
    return names;
  }

  /** The name that the author of an annotation saw decides whether the value is a secret. */
  void adoptName(int index, MethodInfo declaration) {
    String name = declaration.parameterNames().get(index);
    if (name != null) {
      names.set(index, name);
    }
  }

  /** One for each field that is left out for its path. */
  Collection<String> problems() {
    return problems.values();
  }

  @Nullable ValuePath get(String field) {
    return paths.get(field);
  }

  void put(String field, ValuePath path) {
    paths.put(field, path);
    problems.remove(field);
  }

  boolean readsArgument(int index) {
    for (ValuePath path : paths.values()) {
      if (path.argumentIndex(names) == index) {
        return true;
      }
    }
    return false;
  }

  Map<String, ValuePath> details() {
    Map<String, ValuePath> details = new LinkedHashMap<>();
    for (Map.Entry<String, ValuePath> path : paths.entrySet()) {
      if (path.getKey().startsWith(Settings.DETAIL)) {
        details.put(path.getKey().substring(Settings.DETAIL.length()), path.getValue());
      }
    }
    return details;
  }

  /** A bad path also takes away the one that it overrides, which it may be meant to hide. */
  void bind(String field, String text, MethodInfo declaration) {
    try {
      if (field.equals(Settings.DETAIL)) {
        throw new IllegalArgumentException("'" + text + "' has no name; write it as name=path");
      }
      put(field, resolved(ValuePath.parse(text), declaration));
    } catch (IllegalArgumentException e) {
      paths.remove(field);
      String name = field.equals(Settings.DETAIL) ? "a detail" : field;
      problems.put(field, source + " is recorded without " + name + ": " + e.getMessage());
    }
  }

  @Nullable Condition condition(String key) {
    return conditions.get(key);
  }

  void bindCondition(String key, String text, MethodInfo declaration) {
    try {
      Condition condition = Condition.parse(text);
      conditions.put(key, condition.on(resolved(condition.path(), declaration)));
      problems.remove(key);
    } catch (IllegalArgumentException e) {
      conditions.put(key, Condition.BROKEN);
      problems.put(key, source + " is recorded as pending when it returns: " + e.getMessage());
    }
  }

  private ValuePath resolved(ValuePath path, MethodInfo declaration) {
    if (path.readsThis() && method.is(Opcodes.ACC_STATIC)) {
      throw wrong(path, "begins at this, and the method is static");
    }
    if (path.readsResult() && !method.isConstructor() && method.descriptor().endsWith(")V")) {
      throw wrong(path, "begins at result, and the method returns nothing");
    }
    if (path.readsThis() || path.readsResult()) {
      return path;
    }
    List<MethodInfo> nearestLast = new ArrayList<>(declarations);
    nearestLast.add(declaration);
    for (int i = nearestLast.size() - 1; i >= 0; i--) {
      int index = path.argumentIndex(nearestLast.get(i).parameterNames());
      if (index >= 0) {
        adoptName(index, nearestLast.get(i));
        return path.from("arg" + index);
      }
    }
    throw wrong(path, "names no parameter; " + parameters());
  }

  private String parameters() {
    List<String> shown = new ArrayList<>();
    for (String name : names) {
      shown.add(name == null ? "arg" + shown.size() : name);
    }
    if (shown.isEmpty()) {
      return "the method has none";
    }
    String advice = names.contains(null) ? " (compile with -parameters to use names)" : "";
    return "there are " + String.join(", ", shown) + advice;
  }

  private static IllegalArgumentException wrong(ValuePath path, String problem) {
    return new IllegalArgumentException("the path '" + path + "' " + problem);
  }
}
