package dev.auditknot.agent.context.hook;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.bridge.Site;
import org.jspecify.annotations.Nullable;

/** A hook as woven code calls it. */
public record HookSite(String framework, Hook hook, Mishaps mishaps) implements Site {
  private static final Object[] NO_ARGUMENTS = {};

  @Override
  public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    try {
      return hook.before(requireNonNull(self), arguments == null ? NO_ARGUMENTS : arguments);
    } catch (Throwable t) {
      mishaps.report(framework, t);
      return null;
    }
  }

  @Override
  public @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown) {
    try {
      if (token instanceof Hook.After after) {
        after.run(result, thrown);
      }
    } catch (Throwable t) {
      mishaps.report(framework, t);
    }
    return result;
  }
}
