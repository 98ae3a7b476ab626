/** Spring Security's Servlet filters. */
@NullMarked
package dev.auditknot.agent.frameworks.springsecurity.web;

import org.jspecify.annotations.NullMarked;
