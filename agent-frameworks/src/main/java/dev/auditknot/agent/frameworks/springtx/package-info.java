/** Spring's transactions. */
@NullMarked
package dev.auditknot.agent.frameworks.springtx;

import org.jspecify.annotations.NullMarked;
