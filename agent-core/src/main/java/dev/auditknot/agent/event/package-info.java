/** What passes from the application's threads to the writer. */
@NullMarked
package dev.auditknot.agent.event;

import org.jspecify.annotations.NullMarked;
