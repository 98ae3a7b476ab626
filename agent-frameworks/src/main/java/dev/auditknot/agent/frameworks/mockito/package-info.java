/** Mockito's inline mocks. */
@NullMarked
package dev.auditknot.agent.frameworks.mockito;

import org.jspecify.annotations.NullMarked;
