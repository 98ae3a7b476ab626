/** Spring MVC. */
@NullMarked
package dev.auditknot.agent.frameworks.springmvc;

import org.jspecify.annotations.NullMarked;
