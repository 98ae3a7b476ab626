package dev.auditknot.agent.context.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.capture.call.RandomIds;
import dev.auditknot.agent.capture.value.Redactor;
import dev.auditknot.agent.capture.value.Values;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.WebOptions;
import dev.auditknot.agent.context.address.Address;
import dev.auditknot.agent.context.proxy.Client;
import dev.auditknot.agent.context.proxy.Proxies;
import dev.auditknot.agent.warn.Warnings;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes what a record may hold from a request's headers and connection. */
final class Headers {
  private static final int MAX_REQUEST_ID_CHARS = 128;
  private static final String REQUEST_ID_MARKS = "-_.:=+/@";

  private static final List<String> CERTIFICATES =
      List.of("jakarta.servlet.request.X509Certificate", "javax.servlet.request.X509Certificate");

  final Values values;
  final Proxies proxies;
  private final @Nullable String tenantHeader;

  Headers(Options options, Values values, Warnings warnings) {
    this.values = values;
    this.proxies = new Proxies(options, warnings);
    this.tenantHeader = options.get(WebOptions.TENANT_HEADER).orElse(null);
  }

  @Nullable Object tenant(@Nullable Object request) {
    return tenantHeader == null ? null : values.id(Servlets.header(request, tenantHeader), null);
  }

  Client client(Object request, @Nullable String peer) {
    return proxies.client(
        peer == null ? null : Address.ofNode(peer), name -> Servlets.headers(request, name));
  }

  static String correlationId(@Nullable Object request) {
    String given = Servlets.header(request, "x-request-id");
    return given != null && isRequestId(given) ? given : RandomIds.next();
  }

  /** Asks for the id that the client sent, since asking for the session could touch or load it. */
  static @Nullable String session(@Nullable Object request, @Nullable String token) {
    String secret = token == null ? Servlets.SESSION_ID.text(request) : token;
    return secret == null ? null : Redactor.fingerprint(secret.getBytes(UTF_8));
  }

  /** Of TLS that ends in the application. */
  static @Nullable String certificateSubject(@Nullable Object request) {
    if (Servlets.IS_SECURE.isTrue(request)) {
      for (String name : CERTIFICATES) {
        if (Servlets.ATTRIBUTE.on(request, name) instanceof X509Certificate[] chain
            && chain.length > 0) {
          return chain[0].getSubjectX500Principal().getName();
        }
      }
    }
    return null;
  }

  private static boolean isRequestId(String text) {
    boolean wellFormed = text.length() <= MAX_REQUEST_ID_CHARS;
    for (int i = 0; wellFormed && i < text.length(); i++) {
      char c = text.charAt(i);
      wellFormed = (c <= 'z' && Character.isLetterOrDigit(c)) || REQUEST_ID_MARKS.indexOf(c) >= 0;
    }
    return wellFormed;
  }
}
