/** This process: its host, the version that it runs, and the threads that the agent adds. */
@NullMarked
package dev.auditknot.agent.process;

import org.jspecify.annotations.NullMarked;
