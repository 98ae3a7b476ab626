/** Coroutines that publishers start. */
@NullMarked
package dev.auditknot.agent.frameworks.kotlin.reactive;

import org.jspecify.annotations.NullMarked;
