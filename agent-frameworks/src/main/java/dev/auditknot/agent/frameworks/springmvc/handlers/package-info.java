/** The calls of Spring MVC's controllers. */
@NullMarked
package dev.auditknot.agent.frameworks.springmvc.handlers;

import org.jspecify.annotations.NullMarked;
