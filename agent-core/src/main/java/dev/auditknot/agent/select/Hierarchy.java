package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** A class with its supertypes, as far as their class files can be read. */
public final class Hierarchy {
  private final ClassInfo subject;
  private final List<ClassInfo> types = new ArrayList<>();
  private final Map<String, Set<String>> lineages = new HashMap<>();
  private final Set<String> superclasses = new HashSet<>();
  private final List<String> unreadable = new ArrayList<>();

  public Hierarchy(ClassInfo subject, TypeLookup lookup) {
    this.subject = subject;
    add(subject, lookup);
    for (ClassInfo type : types.subList(0, types.size() - 1)) {
      if (!type.isInterface()) {
        superclasses.add(type.name());
      }
    }
  }

  ClassInfo subject() {
    return subject;
  }

  /** The farthest first, and the class itself last; a superclass is nearer than an interface. */
  public List<ClassInfo> types() {
    return types;
  }

  /** The supertypes that are left out for want of a class file. */
  public List<String> unreadable() {
    return unreadable;
  }

  /** Whether the first type is the second or extends it. */
  boolean inherits(String type, String supertype) {
    return lineages.getOrDefault(type, Set.of()).contains(supertype);
  }

  /** Every declaration here of the same virtual method, the farthest first. */
  List<MethodInfo> declarations(MethodInfo method) {
    if (!method.isVirtual()) {
      return List.of(method);
    }
    Set<String> erasures = erasures(method);
    String ownPackage = ClassInfo.packageOf(method.owner());
    List<MethodInfo> declarations = new ArrayList<>();
    for (ClassInfo type : types) {
      for (MethodInfo other : type.methodsNamed(method.name())) {
        boolean reachable =
            other.is(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
                || ClassInfo.packageOf(type.name()).equals(ownPackage);
        if (reachable
            && other.isVirtual()
            && !other.isGenerated()
            && erasures.contains(other.parameters())) {
          declarations.add(other);
        }
      }
    }
    return declarations;
  }

  /** The nearest declaration in a superclass, if that has code. */
  @Nullable MethodInfo inheritedCode(MethodInfo method) {
    MethodInfo nearest = null;
    for (MethodInfo declaration : declarations(method)) {
      nearest = superclasses.contains(declaration.owner()) ? declaration : nearest;
    }
    return nearest == null || nearest.is(Opcodes.ACC_ABSTRACT) ? null : nearest;
  }

  /** The methods that a subclass could override, each as it is declared nearest. */
  List<MethodInfo> virtualMethods() {
    List<MethodInfo> nearest = new ArrayList<>();
    for (ClassInfo type : types) {
      for (MethodInfo method : type.writtenMethods()) {
        List<MethodInfo> declarations = method.isVirtual() ? declarations(method) : List.of();
        if (!declarations.isEmpty()
            && declarations.get(declarations.size() - 1).owner().equals(type.name())) {
          nearest.add(method);
        }
      }
    }
    return nearest;
  }

  /** A generic method has several parameter lists; the compiler's bridges tie them together. */
  private Set<String> erasures(MethodInfo method) {
    Set<String> erasures = new HashSet<>(Set.of(method.parameters()));
    for (int before = 0; erasures.size() > before; ) {
      before = erasures.size();
      for (ClassInfo type : types) {
        for (MethodInfo bridge : type.methodsNamed(method.name())) {
          if (bridge.delegate() != null) {
            List<String> both =
                List.of(bridge.parameters(), MethodInfo.parameters(bridge.delegate().descriptor()));
            if (!Collections.disjoint(erasures, both)) {
              erasures.addAll(both);
            }
          }
        }
      }
    }
    return erasures;
  }

  private Set<String> add(ClassInfo type, TypeLookup lookup) {
    Set<String> lineage = new HashSet<>(Set.of(type.name()));
    lineages.put(type.name(), lineage);
    for (int i = type.supertypes().size() - 1; i >= 0; i--) {
      String name = type.supertypes().get(i);
      Set<String> inherited = lineages.get(name);
      ClassInfo supertype = inherited == null ? lookup.find(name) : null;
      if (inherited != null) {
        lineage.addAll(inherited);
      } else if (supertype != null && supertype.name().equals(name)) {
        lineage.addAll(add(supertype, lookup));
      } else {
        unreadable.add(name);
      }
    }
    types.add(type);
    return lineage;
  }
}
