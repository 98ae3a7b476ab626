package dev.auditknot.agent.frameworks.hibernate;

import dev.auditknot.Redaction;
import dev.auditknot.agent.event.Template;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one entity is recorded.
 *
 * @param audited whether it gets records; if not, only its id is ever read
 * @param fields by name; those that are left out are not here
 */
record EntityModel(
    boolean audited,
    Template create,
    Template update,
    Template delete,
    @Nullable Redaction idRedaction,
    Map<String, MappedField> fields) {}
