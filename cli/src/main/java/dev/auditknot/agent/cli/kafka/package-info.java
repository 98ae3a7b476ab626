/** How collect reaches its topic, through the plug-in. */
@NullMarked
package dev.auditknot.agent.cli.kafka;

import org.jspecify.annotations.NullMarked;
