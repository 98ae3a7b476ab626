package dev.auditknot.agent.integration;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the class through which the agent uses a framework. A package has at most one. Its classes
 * are loaded once for each copy of the framework, and only if all that they refer to is there. A
 * method that catches {@link NoSuchMethodError} is spared that check.
 *
 * <p>The class has one constructor. Its parameters may be the core's services, other integrations,
 * and classes of packages that have no integration, of which a JVM has one each. If it throws, the
 * integration does not fit.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Integration {
  /** What messages call the framework. */
  String title();

  /** A class that each copy of the framework has. Its loader is the one that the package sees. */
  String anchor();

  /**
   * Other names under which the same framework comes. Each is a list like {@code a.b=c.d,e=f} of
   * packages and their replacements.
   */
  String[] editions() default {};

  /** Of several sources of one thing, the lowest is asked first. */
  int rank() default 0;

  /** Classes besides the anchor that the application must have loaded before a source is asked. */
  String[] awaits() default {};

  /** The types of result that it reads, as an {@code OutcomeResult} or a {@code LaterResult}. */
  Class<?>[] results() default {};

  /** The declared return types for which a caller can be given what a {@code LaterResult} makes. */
  Class<?>[] replaces() default {};

  /** The type of a last parameter that it follows, as a {@code Callback}. */
  Class<?> callback() default void.class;

  /** The return type of the methods with that parameter. */
  Class<?> callbackMethodReturns() default void.class;
}
