/** Following a path through the application's objects. */
@NullMarked
package dev.auditknot.agent.capture.path;

import org.jspecify.annotations.NullMarked;
