/** Spring Security's checks of methods. */
@NullMarked
package dev.auditknot.agent.frameworks.springsecurity.method;

import org.jspecify.annotations.NullMarked;
