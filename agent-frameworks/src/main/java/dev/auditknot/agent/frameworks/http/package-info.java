/** HTTP requests on any server: their options, their clients and their records. */
@NullMarked
package dev.auditknot.agent.frameworks.http;

import org.jspecify.annotations.NullMarked;
