package dev.auditknot.agent.integration;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.bridge.Site;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A hook as woven code calls it.
 *
 * @param index in {@link Link.Running#hooks}
 */
record HookSite(Link link, HookedMethod hooked, int index) implements Site {
  @Override
  public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    try {
      Link.Running running = link.running();
      if (running == null) {
        return null;
      }
      int count = hooked.parameterCount();
      @Nullable Object[] passed = new Object[1 + count];
      passed[0] = self;
      if (arguments != null) {
        System.arraycopy(arguments, 0, passed, 1, count);
      }
      Method hook = running.hooks().get(index);
      Object answer = hook.invoke(running.integration(), passed);
      if (!hooked.replacesLast()) {
        return answer;
      }
      requireNonNull(arguments)[count - 1] = answer;
    } catch (InvocationTargetException e) {
      link.failed(Objects.requireNonNullElse(e.getCause(), e));
    } catch (Throwable t) {
      link.failed(t);
    }
    return null;
  }

  @Override
  public @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown) {
    try {
      if (token instanceof After after) {
        after.run(hooked.name().equals("<init>") ? self : result, thrown);
      }
      if (token instanceof Replacement replacement && result != null && thrown == null) {
        return replacement.replace(result);
      }
    } catch (Throwable t) {
      link.failed(t);
    }
    return result;
  }
}
