package dev.auditknot.agent.weave;

import dev.auditknot.agent.bridge.Bridge;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import net.bytebuddy.asm.Advice;
import org.jspecify.annotations.Nullable;

/**
 * The code that is copied into each audited method. It must suit class files of any age, so it has
 * no class literal, string concatenation or lambda. {@link Bindings} gives the parameters meaning.
 */
final class CallAdvice {
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  @interface SiteNumber {}

  /** Reading makes the array; writing takes back what capture may have replaced in it. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  @interface Arguments {}

  /** Writing has an effect only where the plan lets capture replace the result. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  @interface Result {}

  private CallAdvice() {}

  static final class Enter {
    private Enter() {}

    @Advice.OnMethodEnter
    @SuppressWarnings("UnusedVariable") // the assignment is woven as a store
    static @Nullable Object enter(
        @SiteNumber int site,
        @Advice.This(optional = true) @Nullable Object self,
        @Arguments Object[] arguments) {
      Object[] values = arguments;
      Object token = Bridge.enter(site, self, values);
      arguments = values;
      return token;
    }
  }

  static final class MethodExit {
    private MethodExit() {}

    @Advice.OnMethodExit(onThrowable = Throwable.class, suppress = Throwable.class)
    @SuppressWarnings("UnusedVariable") // the assignment is woven as a store
    static void exit(
        @SiteNumber int site,
        @Advice.Enter @Nullable Object token,
        @Advice.This(optional = true) @Nullable Object self,
        @Result @Nullable Object result,
        @Advice.Thrown @Nullable Throwable thrown) {
      result = Bridge.exit(site, token, self, result, thrown);
    }
  }

  /** Advice cannot catch in a constructor; {@link ConstructorFailures} does that. */
  static final class ConstructorExit {
    private ConstructorExit() {}

    @Advice.OnMethodExit(suppress = Throwable.class)
    static void exit(
        @SiteNumber int site, @Advice.Enter @Nullable Object token, @Advice.This Object self) {
      Bridge.exit(site, token, self, null, null);
    }
  }
}
