package dev.auditknot.agent.frameworks.auth;

import dev.auditknot.agent.context.Actor;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** An integration whose principals say more than their name, which may even be a secret. */
public interface PrincipalReader {
  /** Null where it stands for nobody. */
  @Nullable Actor actorOf(Principal principal);
}
