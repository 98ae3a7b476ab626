package dev.auditknot.agent.frameworks.http;

import dev.auditknot.Outcome;
import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.event.Ending;

/** What an HTTP status says of a request, or of the call that set it. */
public final class Statuses {
  private Statuses() {}

  public static Ending ending(int status) {
    return switch (status) {
      case 400, 422 -> Ending.of(Outcome.FAILURE, "invalid_args");
      case 401 -> Ending.UNAUTHENTICATED;
      case 403 -> Ending.DENIED;
      case 404, 410 -> Ending.of(Outcome.FAILURE, "not_found");
      case 408, 504 -> new Ending("failure", "timeout", null, null, true, null);
      case 429 -> new Ending("failure", "rate_limited", null, null, true, null);
      default -> status < 400 ? Ending.SUCCESS : Ending.FAILED;
    };
  }

  /** What a result says that has this status. Paths read the result itself. */
  public static OutcomeResult.Settled settled(Object result, int status) {
    return new OutcomeResult.Settled(result, null, ending(status));
  }
}
