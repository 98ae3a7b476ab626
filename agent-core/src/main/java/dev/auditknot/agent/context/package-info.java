/** Who is acting, and on whose request: the values, and where they come from. */
@NullMarked
package dev.auditknot.agent.context;

import org.jspecify.annotations.NullMarked;
