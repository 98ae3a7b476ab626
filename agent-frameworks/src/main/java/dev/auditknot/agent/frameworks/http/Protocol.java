package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.context.Origin;
import dev.auditknot.agent.event.Template;

/** A protocol on top of HTTP, whose requests have records and fields of their own. */
public interface Protocol {
  /** That of a request's own record. */
  Template template();

  /** Whether this request gets that record. */
  boolean isSelected();

  /**
   * The request in this protocol's terms.
   *
   * @param answered whether it is for the request's own record, which has the status
   */
  Origin describe(Origin http, boolean answered);
}
