/** Runs in the build, and is not in the jar. */
@NullMarked
package dev.auditknot.agent.frameworks.build;

import org.jspecify.annotations.NullMarked;
