/** The changes of Hibernate's entities. */
@NullMarked
package dev.auditknot.agent.frameworks.hibernate;

import org.jspecify.annotations.NullMarked;
