/** IP addresses as text and numbers, with no use of the JDK's networking. */
@NullMarked
package dev.auditknot.agent.context.address;

import org.jspecify.annotations.NullMarked;
