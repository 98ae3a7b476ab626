package dev.auditknot;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Records this argument, as it is before the call runs, in the record's {@code detail}. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface Detail {
  /** The name. By default that of the parameter, or {@code arg<N>} if the class file has none. */
  String value() default "";

  /**
   * How the value is hidden. If this is left out, a value that looks like a secret (by {@code
   * redact.names}, or as a {@code char[]} or {@code byte[]}) is redacted; writing out {@link
   * Redaction#NONE} records it all the same.
   */
  Redaction redact() default Redaction.NONE;
}
