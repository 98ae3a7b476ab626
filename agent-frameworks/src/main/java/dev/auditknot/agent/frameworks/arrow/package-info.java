/** Arrow's results that carry a failure. */
@NullMarked
package dev.auditknot.agent.frameworks.arrow;

import org.jspecify.annotations.NullMarked;
