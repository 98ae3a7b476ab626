package dev.auditknot.it.truth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.it.support.Site;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who acted in a Spring Boot service, and how each login ended. */
abstract class SpringPeopleCases extends SpringCallsCases {
  private static final String WHO = "action outcome actor.type actor.id actor.impersonator.id";
  private static final String LOGIN = "action outcome actor.id resource.id http.status";

  @Test
  void anImpersonationNamesBothPeopleFromItsStartToItsEnd() {
    String root = logIn("/login", "root");
    site.send("switch", "POST /login/impersonate username=carol", root);
    site.send("as", "POST /work/7", root);
    site.send("as-async", "POST /guards/async", root);
    site.send("as-renamed", "POST /renamed", root);
    site.send("back", "POST /logout/impersonate", root);
    site.send("self", "POST /work/7", root);
    site.send("unknown", "POST /login/impersonate username=nobody", root);

    assertThat(site.recorded("switch", LOGIN))
        .startsWith("auth.impersonate success root carol -")
        .hasSize(2);
    assertThat(site.recorded("as", WHO))
        .containsExactly("work success user carol root", "http.request success user carol root");
    assertThat(work("as-async", "actor.id actor.impersonator"))
        .containsExactly("carol {\"type\":\"user\",\"id\":\"root\"}");
    assertThat(work("as-renamed", "actor.id actor.impersonator.id")).containsExactly("42 root");
    assertThat(site.recorded("back", LOGIN))
        .startsWith("auth.impersonate_end success root carol -")
        .hasSize(2);
    assertThat(work("self", "actor.id actor.impersonator")).containsExactly("root -");
    assertThat(site.recorded("unknown", "action outcome actor.id"))
        .containsExactly("auth.impersonate denied root", "http.request denied root");
  }

  @Test
  void aKeyThatServesAsANameIsItsFingerprintOnAnyThread() {
    site.send("key", "POST /key/7", "X-API-Key: SECRET-live");
    site.send("key-elsewhere", "POST /key/elsewhere", "X-API-Key: SECRET-live");
    site.send("key-unknown", "POST /key/7", "X-API-Key: SECRET-dead");
    site.send("own", "POST /own/7", "Authorization: Bearer SECRET-live");
    site.send("own-unknown", "POST /own/7", "Authorization: Bearer SECRET-dead");

    for (String id : List.of("key", "own")) {
      assertThat(site.recorded(id, "action")).containsExactly("auth.login", "work", "http.request");
    }
    for (String id : List.of("key", "key-elsewhere", "own")) {
      assertThat(site.recorded(id, "outcome actor.type actor.id"))
          .hasSizeGreaterThan(1)
          .allMatch(text -> text.matches("success api_key token:[0-9a-f]{6}"));
    }
    assertThat(site.recorded("key-unknown", LOGIN)).startsWith("auth.login denied - - -");
    assertThat(site.recorded("own-unknown", LOGIN))
        .containsExactly("auth.login denied - - -", "http.request denied - - 401");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "delegated | {'sub':'ann','act':{'sub':'help','act':{'sub':'x'}}} | user ann user help",
        "by-client | {'sub':'ann','act':{'client_id':'gateway'}} | user ann service gateway",
        "no-subject | {'client_id':'batch'} | service batch - -",
        "party | {'azp':'cron'} | service cron - -",
        "own-subject | {'sub':'sync','client_id':'sync'} | service sync - -",
        "of-client | {'sub':'ann','azp':'app'} | user ann - -"
      })
  void aTokensClaimsSayWhoActs(String id, String claims, String actor) {
    site.send(id, "POST /work/7", Site.bearer(claims));

    assertThat(
            site.recorded(id, "actor.type actor.id actor.impersonator.type actor.impersonator.id"))
        .hasSize(3)
        .containsOnly(actor);
    assertThat(site.recorded(id, "http.route")).containsOnly("/work/{name}");
  }

  @Test
  void anAcceptedTokenOrUserIsRecordedOnceAndEachRefusalIs() {
    List<String> headers =
        List.of(
            Site.bearer("{'sub':'tim'}"),
            Site.bearer("{'sub':'tim','jti':'2'}"),
            Site.basic("tom", "hunter2"),
            Site.basic("tom", "SECRET"),
            "Authorization: Bearer not a SECRET",
            "Authorization: Basic %SECRET");
    List<String> logins = new ArrayList<>();
    for (int i = 0; i < 2 * headers.size(); i++) {
      site.send("again-" + i, "GET /work/7", headers.get(i % headers.size()));
      site.recorded("again-" + i, "action outcome actor.auth").stream()
          .filter(text -> text.startsWith("auth."))
          .forEach(text -> logins.add(text.substring("auth.login ".length())));
    }

    assertThat(logins)
        .containsExactly(
            "success jwt",
            "success jwt",
            "success basic",
            "denied basic",
            "denied bearer",
            "denied basic",
            "denied basic",
            "denied bearer",
            "denied basic");
  }

  @Test
  void aLoginThatTheLimitOnSessionsRefusesIsDenied() {
    logIn("/limited/login", "lena");
    site.send("second", "POST /limited/login username=lena&password=hunter2");
    site.send("third", "GET /limited/7", Site.basic("lena", "hunter2"));

    for (String id : List.of("second", "third")) {
      assertThat(site.recorded(id, "action outcome"))
          .containsExactly("auth.login denied", "http.request denied");
    }
  }

  @Test
  void aRefusalThatIsAnsweredByARedirectIsDenied() {
    String session = logIn("/login", "rita");
    site.send("typo", "POST /login username=hunter2&password=x");
    site.send("stranger", "POST /work/7", "Accept: text/html");
    site.send("forged", "POST /work/forged", session);
    site.send("not-admin", "POST /admin/7", session);

    assertThat(site.recorded("typo", LOGIN))
        .containsExactly("auth.login denied - token:f52fbd -", "http.request denied - - 302");
    assertThat(site.recorded("stranger", LOGIN))
        .containsExactly("auth.denied denied - - -", "http.request denied - - 302");
    for (String id : List.of("forged", "not-admin")) {
      assertThat(site.recorded(id, LOGIN))
          .containsExactly("auth.denied denied rita - -", "http.request denied rita - 302");
    }
  }

  @Test
  void aProvidersAnswerIsALoginAndAClientsCallbackIsNone() {
    String session = Site.session(site.send("begin", "GET /oauth2/authorization/idp"));
    site.send(
        "provider-refused",
        "GET /login/oauth2/code/idp?error=access_denied&"
            + state("GET /oauth2/authorization/idp", session),
        session);
    session =
        Site.session(
            site.send(
                "provider",
                "GET /login/oauth2/code/idp?code=c&"
                    + state("GET /oauth2/authorization/idp", session),
                session));
    int status =
        site.send("callback", "GET /callback?code=c&" + state("POST /calendar", session), session)
            .statusCode();

    assertThat(site.recorded("provider-refused", LOGIN))
        .containsExactly("auth.login denied - - -", "http.request denied - - 302");
    assertThat(site.recorded("provider", LOGIN))
        .containsExactly("auth.login success olga olga -", "http.request success olga - 302");
    assertThat(status).isEqualTo(302);
    assertThat(site.recorded("callback", LOGIN)).containsExactly("http.request success olga - 302");
  }

  @Test
  void aRequestHasTheMethodThatTheApplicationTookItFor() {
    site.send("hidden", "POST /work/7 _method=DELETE", BOB);

    assertThat(site.recorded("hidden", "http.method")).containsOnly("DELETE");
  }

  private String state(String line, String session) {
    String target =
        site.send("redirect", line, session).headers().firstValue("Location").orElseThrow();
    return target.substring(target.indexOf("state=")).split("&")[0];
  }

  private String logIn(String path, String user) {
    return Site.session(
        site.send("login-" + user, "POST " + path + " username=" + user + "&password=hunter2"));
  }
}
