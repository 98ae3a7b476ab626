package dev.auditknot.agent.select;

import dev.auditknot.Redaction;
import dev.auditknot.agent.classfile.AnnotationInfo;
import dev.auditknot.agent.classfile.MethodInfo;
import dev.auditknot.agent.plan.ValuePath;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies {@code @ActorId}, {@code @TenantId}, {@code @ResourceId} and {@code @Detail}. */
record ParameterAnnotations(List<MethodInfo> declarations, FieldPaths fields, List<String> gaps) {
  private static final String DETAIL = "dev.auditknot.Detail";
  private static final Map<String, String> IDS =
      Map.of(
          "dev.auditknot.ActorId", Settings.ACTOR,
          "dev.auditknot.TenantId", Settings.TENANT,
          "dev.auditknot.ResourceId", Settings.RESOURCE_ID);

  void apply() {
    int count = fields.parameterNames().size();
    for (MethodInfo declaration : declarations) {
      for (int i = 0; i < count; i++) {
        applyIds(declaration, i);
      }
    }
    for (int i = 0; i < count; i++) {
      applyNearestDetail(i);
    }
  }

  private void applyIds(MethodInfo declaration, int index) {
    for (AnnotationInfo annotation : declaration.parameterAnnotations().get(index)) {
      String field = IDS.get(annotation.type());
      if (field != null) {
        fields.put(field, ValuePath.argument(index, null));
      }
    }
  }

  /** Only the nearest counts, so that an override can hide what its supertype shows. */
  private void applyNearestDetail(int index) {
    for (int i = declarations.size() - 1; i >= 0; i--) {
      for (AnnotationInfo annotation : declarations.get(i).parameterAnnotations().get(index)) {
        if (annotation.type().equals(DETAIL)) {
          fields.adoptName(index, declarations.get(i));
          applyDetail(annotation, index);
          return;
        }
      }
    }
  }

  private void applyDetail(AnnotationInfo detail, int index) {
    Redaction redaction = redaction(detail.text("redact"));
    String name = detail.text("value");
    name = name == null ? fields.parameterNames().get(index) : name;
    if (name == null) {
      name = "arg" + index;
      if (redaction == null) {
        redaction = Redaction.REDACT;
        gaps.add(
            fields.source()
                + " records "
                + name
                + " as [redacted], because a parameter with no name may be a secret;"
                + " write @Detail(\"name\"), or compile with -parameters");
      }
    }
    fields.put(Settings.DETAIL + name, ValuePath.argument(index, redaction));
  }

  /** One that a later API has added hides the value whole. */
  private static @Nullable Redaction redaction(@Nullable String constant) {
    for (Redaction redaction : Redaction.values()) {
      if (redaction.name().equals(constant)) {
        return redaction;
      }
    }
    return constant == null ? null : Redaction.REDACT;
  }
}
