package dev.auditknot.agent.integration;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method of an {@link Integration} that runs when a framework's method is entered. It takes
 * that method's object, and then its first parameters, with exactly their types. Each overload that
 * begins with those is hooked. For {@code <init>} the object is null, and comes as the result.
 *
 * <p>It returns nothing, or an {@link After} that may be null, or else the replacement of the last
 * argument that it takes. What it throws never reaches the application.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Hook {
  /** Each like {@code com.acme.Server#handle}. Where one is missing, the integration is off. */
  String[] value() default {};

  /** The same, for methods or classes that some versions do not have. */
  String[] optional() default {};

  /**
   * Methods of the JDK's interfaces, like {@code java.sql.Connection#commit}, to hook in each class
   * that has them with their exceptions. That may be a base class or a look-alike, so the hook
   * checks its object. A hook that takes no argument gets only the overload with none.
   */
  String[] implementations() default {};

  /**
   * Options, between commas. While all are {@code false} or {@code none}, the methods are left
   * alone.
   */
  String when() default "";
}
