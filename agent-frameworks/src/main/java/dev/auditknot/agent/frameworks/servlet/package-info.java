/** The Servlet API, on which the containers' integrations build. */
@NullMarked
package dev.auditknot.agent.frameworks.servlet;

import org.jspecify.annotations.NullMarked;
