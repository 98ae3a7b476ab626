package dev.auditknot.agent.frameworks.auth;

import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.event.Ending;
import org.jspecify.annotations.Nullable;

/** A request that can be refused, and in which people log in. */
public interface AuthRequest extends Request {
  RequestLogins logins();

  /** The request has been refused or has failed, whatever status it is answered with. */
  void conclude(Ending ending);

  /** The attempt that its credentials stand for if nothing accepts them; null if it has none. */
  @Nullable Attempt offered();

  /** Whether it names a session, whose user is known without any credentials. */
  boolean hasSession();
}
