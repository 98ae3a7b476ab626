/** Logins, logouts and denials in any framework: their option and their records. */
@NullMarked
package dev.auditknot.agent.frameworks.auth;

import org.jspecify.annotations.NullMarked;
