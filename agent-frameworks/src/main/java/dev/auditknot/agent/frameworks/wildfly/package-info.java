/** WildFly's asynchronous beans. */
@NullMarked
package dev.auditknot.agent.frameworks.wildfly;

import org.jspecify.annotations.NullMarked;
