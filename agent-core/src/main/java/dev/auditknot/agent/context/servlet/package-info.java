/** Requests in Servlet containers, both jakarta and javax. */
@NullMarked
package dev.auditknot.agent.context.servlet;

import org.jspecify.annotations.NullMarked;
