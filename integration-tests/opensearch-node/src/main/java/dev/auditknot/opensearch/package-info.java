/** A real OpenSearch node for the integration tests. */
@NullMarked
package dev.auditknot.opensearch;

import org.jspecify.annotations.NullMarked;
