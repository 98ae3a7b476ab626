package dev.auditknot.agent.frameworks.auth;
import org.jspecify.annotations.Nullable;
import dev.auditknot.agent.context.Actor;

import java.security.Principal;

/** An integration whose principals say more than their name, which may even be a secret. */
public interface PrincipalReader {
  /** Null where it stands for nobody. */
  @Nullable Actor actorOf(Principal principal);
}
