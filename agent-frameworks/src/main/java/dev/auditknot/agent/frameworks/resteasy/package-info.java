/** RESTEasy's routes and users. */
@NullMarked
package dev.auditknot.agent.frameworks.resteasy;

import org.jspecify.annotations.NullMarked;
