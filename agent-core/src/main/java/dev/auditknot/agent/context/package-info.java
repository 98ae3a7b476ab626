/** Learns from the application's frameworks who is acting, from where, and in which transaction. */
@NullMarked
package dev.auditknot.agent.context;

import org.jspecify.annotations.NullMarked;
