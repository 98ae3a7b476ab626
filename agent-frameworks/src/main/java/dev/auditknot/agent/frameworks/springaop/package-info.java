/** Spring's proxies. */
@NullMarked
package dev.auditknot.agent.frameworks.springaop;

import org.jspecify.annotations.NullMarked;
