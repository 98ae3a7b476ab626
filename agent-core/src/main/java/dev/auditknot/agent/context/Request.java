package dev.auditknot.agent.context;

import org.jspecify.annotations.Nullable;

/**
 * Work that a client has asked for, over any transport, while it is being served. It is asked only
 * on a thread that is serving it, and only when a record needs the answer.
 */
public interface Request {
  /** False once it has been answered. Nothing else is asked after that. */
  boolean isOpen();

  /** All that it says, which is all but the actor. */
  Context context();

  String correlationId();

  /** The user that the server itself knows. Any {@link ActorSource} comes first. */
  @Nullable Actor principal();

  /** Whether its credentials are of a scheme such as {@code Basic}, in any letter case. */
  boolean hasScheme(String scheme);

  /** Whether the text is a credential that came with it, and so must not be written as a name. */
  boolean isSecret(String text);

  /** A source is about to forget the actor, whom the request's own record may need. */
  void noteActor();
}
