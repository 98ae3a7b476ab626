package dev.auditknot.agent.select;

import dev.auditknot.Delivery;
import dev.auditknot.agent.classfile.AnnotationInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one rule or one {@code @Audited} says of a record. Null leaves a key to the others. */
final class Settings {
  @Nullable String action;
  @Nullable String resource;
  @Nullable Delivery delivery;
  @Nullable Boolean scope;

  /** The rule's text if it says {@code true}, and empty if it says {@code false}. */
  @Nullable String outermost;

  /** Conditions as written, by {@link #DENIED_IF} or {@link #FAILED_IF}. */
  final Map<String, String> conditions = new LinkedHashMap<>();

  /** Paths as written, by {@link #ACTOR}, {@link #TENANT}, {@link #RESOURCE_ID} or a detail. */
  final Map<String, String> paths = new LinkedHashMap<>();

  static final String ACTOR = "actor";
  static final String TENANT = "tenant";
  static final String RESOURCE_ID = "resource.id";
  static final String DETAIL = "detail.";
  static final String DENIED_IF = "deniedIf";
  static final String FAILED_IF = "failedIf";

  static Settings of(AnnotationInfo audited) {
    Settings settings = new Settings();
    settings.action = audited.text("action");
    settings.resource = audited.text("resource");
    for (Delivery mode : Delivery.values()) {
      if (mode != Delivery.DEFAULT && mode.name().equals(audited.text("delivery"))) {
        settings.delivery = mode;
      }
    }
    String resourceId = audited.text("resourceId");
    if (resourceId != null) {
      settings.paths.put(RESOURCE_ID, resourceId);
    }
    for (String element : List.of(DENIED_IF, FAILED_IF)) {
      String condition = audited.text(element);
      if (condition != null) {
        settings.conditions.put(element, condition);
      }
    }
    for (String detail : audited.texts("details")) {
      int equals = detail.indexOf('=');
      String name = detail.substring(0, Math.max(0, equals)).strip();
      settings.paths.put(DETAIL + name, name.isEmpty() ? detail : detail.substring(equals + 1));
    }
    return settings;
  }
}
