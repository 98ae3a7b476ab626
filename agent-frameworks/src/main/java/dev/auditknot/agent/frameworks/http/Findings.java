package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Request;
import org.jspecify.annotations.Nullable;

/**
 * What frameworks have found out about a request that its server does not know. Any thread may use
 * it.
 */
public final class Findings {
  private volatile @Nullable String route;
  private volatile @Nullable Actor user;
  private volatile boolean outlived;
  private volatile @Nullable Request answered;

  Findings() {}

  /** The whole template that the path has matched. Only the first counts. */
  public void routeTo(String template) {
    if (route == null) {
      route = template;
    }
  }

  public @Nullable String route() {
    return route;
  }

  /** Null changes nothing. */
  public void noteUser(@Nullable Actor actor) {
    if (actor != null) {
      user = actor;
    }
  }

  /** A login has been overturned. */
  public void forgetUser() {
    user = null;
  }

  public @Nullable Actor user() {
    return user;
  }

  /** Work may go on for the request after its answer, as when the client has left. */
  public void expectLaterWork() {
    outlived = true;
  }

  boolean expectsLaterWork() {
    return outlived;
  }

  /** What such work knows of the request; null until it has been answered. */
  public @Nullable Request answered() {
    return answered;
  }

  void keep(Request request) {
    answered = request;
  }
}
