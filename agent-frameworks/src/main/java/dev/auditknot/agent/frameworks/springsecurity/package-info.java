/** Spring Security's core: the user, logins, and method security. */
@NullMarked
package dev.auditknot.agent.frameworks.springsecurity;

import org.jspecify.annotations.NullMarked;
