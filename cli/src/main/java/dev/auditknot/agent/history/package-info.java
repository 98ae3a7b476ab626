/** One resource's life, as far as a trail tells it. */
@NullMarked
package dev.auditknot.agent.history;

import org.jspecify.annotations.NullMarked;
