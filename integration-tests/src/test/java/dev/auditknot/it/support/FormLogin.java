package dev.auditknot.it.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;

/** What holds for a container's form login, in each of its versions. */
public final class FormLogin {
  private static final String FIELDS = "action outcome actor.id resource.id http.method";

  private FormLogin() {}

  public static void check(Site site) {
    String session = Site.session(site.send("refused", "POST /app/secure/pay amount=1"));
    assertThat(site.recorded("refused", FIELDS + " http.route"))
        .filteredOn(text -> !text.startsWith("work"))
        .containsExactly("http.request denied - - POST /app/secure/pay");

    site.send(
        "typo", "POST /app/secure/j_security_check j_username=alice&j_password=wrong", session);
    assertThat(site.recorded("typo", FIELDS))
        .filteredOn(text -> !text.startsWith("work"))
        .containsExactly("auth.login denied - alice POST", "http.request denied - - POST");

    HttpResponse<String> login =
        site.send(
            "login",
            "POST /app/secure/j_security_check j_username=alice&j_password=hunter2",
            session);
    assertThat(site.recorded("login", FIELDS))
        .containsExactly(
            "auth.login success alice alice POST", "http.request success alice - POST");

    // The browser follows the redirect with a GET. Most containers replay the POST, some with its
    // headers.
    HttpResponse<String> replay =
        site.send(
            "replay",
            "GET /app/secure/pay",
            login.headers().firstValue("Set-Cookie").isPresent() ? Site.session(login) : session);
    List<String> expected =
        replay.headers().firstValue("X-Method").orElseThrow().equals("POST")
            ? List.of("work success alice - POST", "http.request success alice - POST")
            : List.of("work success alice - GET");
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () ->
                assertThat(site.recordsOf(replay.body(), FIELDS))
                    .endsWith(expected.toArray(String[]::new)));
    assertThat(site.events())
        .filteredOn(record -> Site.fields(record, "action outcome").equals("auth.login success"))
        .hasSize(1);
  }
}
