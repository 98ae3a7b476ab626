package dev.auditknot.agent.frameworks.jaxrs;

import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.frameworks.http.Statuses;
import dev.auditknot.agent.integration.Integration;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/** A response, or an exception that holds one, has the outcome of its status. */
@Integration(
    title = "JAX-RS",
    anchor = "jakarta.ws.rs.core.Response",
    editions = "jakarta=javax",
    results = {Response.class, WebApplicationException.class})
final class JaxRs implements OutcomeResult {
  @Override
  public @Nullable Settled settled(Object result) {
    Response response =
        result instanceof WebApplicationException error ? error.getResponse() : (Response) result;
    return response == null ? null : Statuses.settled(result, response.getStatus());
  }
}
