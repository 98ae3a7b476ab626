package dev.auditknot.agent.frameworks.stomp;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.context.Origin;
import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.frameworks.auth.PrincipalReader;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.value.Supertypes;
import dev.auditknot.agent.value.Texts;
import java.security.Principal;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.HandlerMethod;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.SimpMessageMappingInfo;
import org.springframework.messaging.simp.SimpMessageType;
import org.springframework.web.socket.WebSocketSession;

/**
 * Gives the handler of a message the message's user, and all else that its connection's handshake
 * said.
 */
@Integration(title = "Spring's STOMP", anchor = Stomp.PROTOCOL)
final class Stomp {
  static final String PROTOCOL = "org.springframework.web.socket.messaging.StompSubProtocolHandler";
  private static final String ATTRIBUTE = "dev.auditknot.handshake";
  private static final String AUTHENTICATION = "org.springframework.security.core.Authentication";
  private static final String SECURITY =
      "org.springframework.security.core.context.SecurityContextHolder";

  private final HttpRequests requests;
  private final Stages stages;
  private final Integrations integrations;

  Stomp(HttpRequests requests, Stages stages, Integrations integrations) {
    this.requests = requests;
    this.stages = stages;
    this.integrations = integrations;
  }

  /**
   * Each message has the session's attributes, also one that is handled after the session's end.
   */
  @Hook(PROTOCOL + "#afterSessionStarted")
  void connect(Object protocol, WebSocketSession session) {
    session.getAttributes().put(ATTRIBUTE, new Handshake(requests, session));
  }

  @Hook(
      "org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler#handleMatch")
  @Nullable After handle(
      Object handler,
      SimpMessageMappingInfo mapping,
      HandlerMethod method,
      String destination,
      Message<?> message) {
    Map<String, Object> attributes =
        SimpMessageHeaderAccessor.getSessionAttributes(message.getHeaders());
    if (attributes == null || !(attributes.get(ATTRIBUTE) instanceof Handshake handshake)) {
      return null;
    }
    Set<String> patterns = mapping.getDestinationConditions().getPatterns();
    Request request =
        new Handled(
            handshake,
            SimpMessageHeaderAccessor.getMessageType(message.getHeaders())
                    == SimpMessageType.SUBSCRIBE
                ? "SUBSCRIBE"
                : "SEND",
            patterns.isEmpty() ? null : patterns.iterator().next(),
            SimpMessageHeaderAccessor.getUser(message.getHeaders()));
    Object token = stages.enter(() -> request);
    return (result, thrown) -> stages.leave(token);
  }

  /** One message, while its handler runs. */
  private final class Handled implements Request {
    private final Handshake handshake;
    private final String command;
    private final @Nullable String pattern;
    private final @Nullable Principal user;

    Handled(
        Handshake handshake, String command, @Nullable String pattern, @Nullable Principal user) {
      this.handshake = handshake;
      this.command = command;
      this.pattern = pattern;
      this.user = user;
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public Context context() {
      Context context = handshake.context();
      Origin http = requireNonNull(context.origin());
      return context.withOrigin(
          new Origin(
              "stomp",
              command,
              pattern == null ? null : Texts.name(pattern),
              null,
              http.remoteAddress(),
              http.certificateSubject(),
              http.session()));
    }

    @Override
    public String correlationId() {
      return handshake.correlationId();
    }

    @Override
    public @Nullable Actor principal() {
      Class<?> type = user == null ? null : Supertypes.named(user.getClass(), AUTHENTICATION);
      if (user == null || type == null) {
        return handshake.userOf(user, null);
      }
      return integrations.link(SECURITY, type.getClassLoader()).integration()
              instanceof PrincipalReader reader
          ? reader.actorOf(user)
          : null;
    }

    @Override
    public boolean hasScheme(String scheme) {
      return handshake.hasScheme(scheme);
    }

    @Override
    public boolean isSecret(String text) {
      return handshake.isSecret(text);
    }

    @Override
    public void noteActor() {}
  }
}
