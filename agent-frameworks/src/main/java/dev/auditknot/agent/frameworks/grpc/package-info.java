/** grpc-java's servers. */
@NullMarked
package dev.auditknot.agent.frameworks.grpc;

import org.jspecify.annotations.NullMarked;
