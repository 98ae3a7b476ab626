package dev.auditknot.agent.frameworks.undertow.logins;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.frameworks.auth.Attempt;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.frameworks.http.HttpRequest;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import io.undertow.security.api.SecurityContext;
import io.undertow.security.idm.Account;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.handlers.form.FormData;
import io.undertow.server.handlers.form.FormDataParser;
import org.jspecify.annotations.Nullable;

/** Undertow's form and programmatic logins. Those in a header are judged by the request's end. */
@Integration(title = "Undertow's logins", anchor = UndertowLogins.CONTEXT)
final class UndertowLogins {
  static final String CONTEXT = "io.undertow.security.impl.SecurityContextImpl";

  private static final String FORM = "io.undertow.security.impl.FormAuthenticationMechanism";

  private final Contexts contexts;
  private final AuthRecords records;

  UndertowLogins(Contexts contexts, AuthRecords records) {
    this.contexts = contexts;
    this.records = records;
  }

  @Hook(value = FORM + "#runFormAuth", when = AuthRecords.OPTION)
  After form(Object mechanism, HttpServerExchange exchange, SecurityContext security) {
    return (outcome, thrown) -> {
      FormData form = exchange.getAttachment(FormDataParser.FORM_DATA);
      FormData.FormValue name = form == null ? null : form.getFirst("j_username");
      record(
          security.getAuthenticatedAccount(),
          "form",
          name == null ? null : name.getValue(),
          thrown);
    };
  }

  @Hook(FORM + "#sendChallenge")
  void challenge(Object mechanism) {
    records.stop(null);
  }

  @Hook(value = CONTEXT + "#login", when = AuthRecords.OPTION)
  After login(SecurityContext security, @Nullable String name) {
    return (result, thrown) -> record(security.getAuthenticatedAccount(), "password", name, thrown);
  }

  @Hook(value = CONTEXT + "#logout", when = AuthRecords.OPTION)
  void logout(SecurityContext security) {
    records.logout(() -> null);
  }

  private void record(
      @Nullable Account account, String way, @Nullable String name, @Nullable Throwable thrown) {
    if (contexts.request() instanceof HttpRequest request) {
      records.login(
          () ->
              account == null
                  ? Attempt.refused(way, name)
                  : Attempt.accepted(request.user(account.getPrincipal().getName(), way), name),
          thrown);
    }
  }
}
