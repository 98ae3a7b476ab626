package dev.auditknot.agent.scan;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.classfile.Outline;
import dev.auditknot.agent.config.Spelling;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.ValuePath;
import dev.auditknot.agent.select.Hierarchy;
import dev.auditknot.agent.select.Reserved;
import dev.auditknot.agent.select.TypeLookup;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Follows the properties of a path through declared types. At run time the actual class counts, so
 * a path is called bad only if no subtype among the scanned classes has the property either.
 */
final class PathCheck {
  private static final String UNKNOWN = "Ljava/lang/Object;";

  /** For these, {@code result} is the value that comes later. */
  private static final Set<String> LATER =
      Stream.concat(
              Stream.of(
                  "java.util.concurrent.CompletableFuture",
                  "java.util.concurrent.CompletionStage",
                  "java.util.concurrent.Future"),
              FrameworkIndex.names(Kind.REPLACEABLE).stream())
          .collect(Collectors.toSet());

  private final TypeLookup lookup;
  private final Map<String, List<String>> subtypes = new HashMap<>();

  PathCheck(TypeLookup lookup, List<Outline> outlines) {
    this.lookup = lookup;
    for (Outline outline : outlines) {
      for (String supertype : outline.supertypes()) {
        subtypes.computeIfAbsent(supertype, name -> new ArrayList<>()).add(outline.name());
      }
    }
  }

  /** What is wrong with the plan's paths, each as a sentence. */
  List<String> problems(MethodPlan plan) {
    List<String> problems = new ArrayList<>();
    for (ValuePath path : plan.paths()) {
      String type = path.properties().isEmpty() ? UNKNOWN : rootType(plan, path);
      for (String property : path.properties()) {
        String owner = unwrapped(type, Set.of("java.util.Optional"));
        Set<String> known = new TreeSet<>();
        type = propertyType(owner, property, known);
        if (type == null) {
          problems.add(
              "%s: the path '%s' cannot resolve: %s has no getter or field '%s'%s"
                  .formatted(
                      plan.source(),
                      Scan.named(plan, path),
                      Objects.requireNonNullElse(Signatures.className(owner), "its value"),
                      property,
                      Spelling.hint(property, known)));
          break;
        }
      }
    }
    return problems;
  }

  private String rootType(MethodPlan plan, ValuePath path) {
    if (path.readsThis() || (path.readsResult() && plan.isConstructor())) {
      return "L" + plan.className().replace('.', '/') + ";";
    }
    ClassInfo type = lookup.find(plan.className());
    String signature = plan.descriptor();
    for (MethodInfo method :
        type == null ? List.<MethodInfo>of() : type.methodsNamed(plan.methodName())) {
      signature = method.descriptor().equals(plan.descriptor()) ? method.signature() : signature;
    }
    if (path.readsResult()) {
      return unwrapped(Signatures.result(signature), LATER);
    }
    List<String> parameters = Signatures.typesFrom(signature, signature.indexOf('(') + 1);
    // A constructor's signature leaves out the parameters that the compiler adds.
    if (parameters.size() != plan.parameterNames().size()) {
      parameters = Signatures.typesFrom(plan.descriptor(), 1);
    }
    return parameters.get(path.argumentIndex(plan.parameterNames()));
  }

  private static String unwrapped(String type, Set<String> wrappers) {
    String name = Signatures.className(type);
    return name != null && wrappers.contains(name) ? Signatures.firstArgument(type) : type;
  }

  /** Null if there is none; {@code known} then has those that there are. */
  private @Nullable String propertyType(String owner, String property, Set<String> known) {
    String name = Signatures.className(owner);
    if (name == null || owner.equals(UNKNOWN)) {
      return name != null || owner.startsWith("T") ? UNKNOWN : null;
    }
    Set<String> seen = new HashSet<>(Set.of(name));
    for (Deque<String> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      String candidate = open.remove();
      Map<String, String> properties = properties(candidate);
      if (properties == null) {
        return UNKNOWN;
      }
      String capitalised = Character.toUpperCase(property.charAt(0)) + property.substring(1);
      List<String> members =
          property.endsWith(ValuePath.CALL)
              ? List.of(property.substring(0, property.length() - 1))
              : List.of("get" + capitalised + "(", "is" + capitalised + "(", property);
      for (String member : members) {
        if (properties.containsKey(member)) {
          return properties.get(member);
        }
      }
      properties.keySet().forEach(member -> known.add(propertyName(member)));
      subtypes.getOrDefault(candidate, List.of()).stream().filter(seen::add).forEach(open::add);
    }
    return null;
  }

  /**
   * The types of fields, and of methods with no parameters under their name and a bracket. Null: it
   * may have any.
   */
  private @Nullable Map<String, String> properties(String className) {
    ClassInfo info = lookup.find(className);
    Hierarchy hierarchy = info == null ? null : new Hierarchy(info, lookup);
    if (hierarchy == null || !hierarchy.unreadable().isEmpty()) {
      return null;
    }
    Map<String, String> properties = new HashMap<>(Map.of("getClass(", "Ljava/lang/Class;"));
    for (ClassInfo type : hierarchy.types()) {
      if (type.name().equals("java.util.Map")) {
        return null;
      }
      if (!Reserved.isJdk(type.name())) {
        properties.putAll(type.fields());
      }
      for (MethodInfo method : type.writtenMethods()) {
        if (isGetter(method)) {
          properties.put(method.name() + "(", Signatures.result(method.signature()));
        }
      }
    }
    return properties;
  }

  private static boolean isGetter(MethodInfo method) {
    return !method.is(Opcodes.ACC_STATIC)
        && method.descriptor().startsWith("()")
        && !method.descriptor().equals("()V");
  }

  private static String propertyName(String member) {
    String name = member.replaceFirst("^(?:get|is)(.+)\\($", "$1").replace("(", ValuePath.CALL);
    return Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }
}
