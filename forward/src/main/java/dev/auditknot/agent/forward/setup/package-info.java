/** One forwarder's options, with the secrets that they lead to. */
@NullMarked
package dev.auditknot.agent.forward.setup;

import org.jspecify.annotations.NullMarked;
