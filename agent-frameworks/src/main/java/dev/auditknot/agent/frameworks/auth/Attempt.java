package dev.auditknot.agent.frameworks.auth;

import dev.auditknot.agent.context.Actor;
import org.jspecify.annotations.Nullable;

/**
 * Somebody has tried to log in.
 *
 * @param proven who they turned out to be; null if they were refused
 * @param way how they tried, as in {@code actor.auth}
 * @param name as they gave it, not yet redacted; null if there is none
 */
public record Attempt(@Nullable Actor proven, @Nullable String way, @Nullable String name) {
  public static Attempt accepted(Actor proven, @Nullable String name) {
    return new Attempt(proven, proven.auth(), name);
  }

  public static Attempt refused(@Nullable String way, @Nullable String name) {
    return new Attempt(null, way, name);
  }
}
