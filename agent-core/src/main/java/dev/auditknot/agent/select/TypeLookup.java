package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.AnnotationInfo;
import dev.auditknot.agent.classfile.ClassFiles;
import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.classfile.Outline;
import dev.auditknot.agent.select.TypeCache.Mark;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about other types from their class files. The JVM loads a class before its
 * supertypes, so they cannot be asked. One thread uses it, and drops it with the class loader.
 */
public final class TypeLookup {
  static final String AUDITED = "dev.auditknot.Audited";

  private final MemberRules rules;
  private final ClassFiles files;
  private final TypeCache cache;

  /** Ends the walk in class files that name each other as supertypes. */
  private final Set<String> visiting = new HashSet<>();

  public TypeLookup(Rules rules, ClassFiles files, TypeCache cache) {
    this.rules = rules.members;
    this.files = files;
    this.cache = cache;
  }

  /** Null where the class file is missing or damaged. */
  public @Nullable ClassInfo find(String name) {
    ClassInfo info = cache.parsed.get(name);
    if (info != null) {
      return info;
    }
    try {
      byte[] classFile = files.read(name);
      return classFile == null ? null : parse(classFile);
    } catch (RuntimeException e) {
      return null;
    }
  }

  /** Keeps the result, for the subtypes of a class that exists only in memory. */
  ClassInfo parse(byte[] classFile) {
    ClassInfo info = ClassInfo.of(classFile);
    cache.parsed.put(info.name(), info);
    return info;
  }

  /** What the type was taken for when a subtype of it was loaded, if one was. */
  @Nullable Mark earlierMark(String name) {
    return cache.marks.get(name);
  }

  /** Whether an annotation or a rule on the type, or on a supertype, may select a method. */
  boolean isMarked(Outline outline) {
    boolean marked = !rules.forClass(outline.name()).isEmpty();
    for (String annotation : outline.annotations()) {
      marked = marked || isMarker(annotation) || !metaAnnotations(annotation).isEmpty();
    }
    for (String supertype : outline.supertypes()) {
      marked = marked || isMarked(supertype);
    }
    cache.marks.put(outline.name(), marked ? Mark.MARKED : Mark.PLAIN);
    return marked;
  }

  boolean isMarked(String name) {
    Mark known = cache.marks.get(name);
    if (known != null) {
      return known == Mark.MARKED;
    }
    if (Reserved.isJdk(name) ? !rules.namesJdkType() : Reserved.isOwn(name)) {
      return false;
    }
    if (isPassedOver(name)) {
      cache.marks.put(name, Mark.PASSED_OVER);
      return false;
    }
    if (!visiting.add(name)) {
      return false;
    }
    Outline outline = outline(name);
    if (outline == null) {
      cache.marks.put(name, Mark.UNREADABLE);
    }
    boolean marked = outline != null && isMarked(outline);
    visiting.remove(name);
    return marked;
  }

  /** Those that select, directly or by way of other annotations; the most direct last. */
  List<AnnotationInfo> markers(List<AnnotationInfo> annotations) {
    List<AnnotationInfo> markers = new ArrayList<>();
    for (AnnotationInfo annotation : annotations) {
      markers.addAll(0, metaAnnotations(annotation.type()));
      if (isMarker(annotation.type())) {
        markers.add(annotation);
      }
    }
    return markers;
  }

  /** A rule for a type or an annotation may well be about a library's. */
  private boolean isPassedOver(String name) {
    return !rules.namesAnyType() && Libraries.contain(name);
  }

  private boolean isMarker(String annotation) {
    return annotation.equals(AUDITED) || rules.forAnnotation(annotation) != null;
  }

  private List<AnnotationInfo> metaAnnotations(String annotation) {
    List<AnnotationInfo> known = cache.metaAnnotations.get(annotation);
    if (known != null) {
      return known;
    }
    List<AnnotationInfo> markers = new ArrayList<>();
    Set<String> seen = new HashSet<>(Set.of(annotation));
    for (Deque<String> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
      String name = open.remove();
      ClassInfo info =
          Reserved.isJdk(name) || Reserved.isOwn(name) || isPassedOver(name) ? null : find(name);
      for (AnnotationInfo meta : info == null ? List.<AnnotationInfo>of() : info.annotations()) {
        if (seen.add(meta.type())) {
          open.add(meta.type());
          if (isMarker(meta.type())) {
            markers.add(0, meta);
          }
        }
      }
    }
    cache.metaAnnotations.put(annotation, List.copyOf(markers));
    return markers;
  }

  private @Nullable Outline outline(String name) {
    try {
      byte[] classFile = files.read(name);
      return classFile == null ? null : Outline.of(classFile);
    } catch (RuntimeException e) {
      return null;
    }
  }
}
