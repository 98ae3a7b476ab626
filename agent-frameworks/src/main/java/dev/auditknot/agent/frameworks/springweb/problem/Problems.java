package dev.auditknot.agent.frameworks.springweb.problem;

import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.frameworks.http.Statuses;
import dev.auditknot.agent.integration.Integration;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponse;

/** The problem details of Spring 6 and later. */
@Integration(
    title = "Spring's problem details",
    anchor = "org.springframework.http.ProblemDetail",
    results = {ProblemDetail.class, ErrorResponse.class})
final class Problems implements OutcomeResult {
  @Override
  public Settled settled(Object result) {
    return Statuses.settled(
        result,
        result instanceof ErrorResponse error
            ? error.getStatusCode().value()
            : ((ProblemDetail) result).getStatus());
  }
}
