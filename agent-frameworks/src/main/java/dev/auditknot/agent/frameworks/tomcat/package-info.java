/** Apache Tomcat. */
@NullMarked
package dev.auditknot.agent.frameworks.tomcat;

import org.jspecify.annotations.NullMarked;
