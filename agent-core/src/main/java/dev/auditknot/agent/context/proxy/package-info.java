/** What trusted proxies say of the client. */
@NullMarked
package dev.auditknot.agent.context.proxy;

import org.jspecify.annotations.NullMarked;
