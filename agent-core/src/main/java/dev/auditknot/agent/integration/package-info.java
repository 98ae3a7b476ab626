/** Finds the integrations that fit an application, and loads each beside its framework. */
@NullMarked
package dev.auditknot.agent.integration;

import org.jspecify.annotations.NullMarked;
