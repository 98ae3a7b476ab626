/** What to record for a method: the contract between selecting methods and capturing calls. */
@NullMarked
package dev.auditknot.agent.plan;

import org.jspecify.annotations.NullMarked;
