package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.context.Request;
import org.jspecify.annotations.Nullable;

/** What is left of a request for the work that outlives it. It refers to nothing of the server. */
final class AnsweredRequest implements Request {
  private final Context context;
  private final String correlationId;
  private final @Nullable Actor principal;
  private final Credentials credentials;

  AnsweredRequest(Request request, Credentials credentials) {
    context = request.context();
    correlationId = request.correlationId();
    principal = request.principal();
    this.credentials = credentials;
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public Context context() {
    return context;
  }

  @Override
  public String correlationId() {
    return correlationId;
  }

  @Override
  public @Nullable Actor principal() {
    return principal;
  }

  @Override
  public boolean hasScheme(String scheme) {
    return credentials.under(scheme) != null;
  }

  @Override
  public boolean isSecret(String text) {
    return credentials.wasSecret(text);
  }

  @Override
  public void noteActor() {}
}
