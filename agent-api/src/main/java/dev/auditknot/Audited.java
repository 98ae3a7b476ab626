package dev.auditknot;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Each call of the marked code gives a record in the trail. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR, ElementType.TYPE})
public @interface Audited {
  /** The record's action. By default {@code <class>.<method>} in snake case. */
  String action() default "";

  /** The type of the resource that the call acts on, such as {@code account}. */
  String resource() default "";

  /** A path to the resource's id, such as {@code arg0.id} or {@code result.id}. */
  String resourceId() default "";

  /** Values to record, each as {@code name=path}, such as {@code card=order.card.number|mask}. */
  String[] details() default {};

  /** A call that returns is denied if this holds, such as {@code result == false}. */
  String deniedIf() default "";

  /** A call that returns has failed if this holds, such as {@code result.code != 0}. */
  String failedIf() default "";

  /** How long the caller waits for the record. */
  Delivery delivery() default Delivery.DEFAULT;
}
