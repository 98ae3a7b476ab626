package dev.auditknot.agent.frameworks.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.value.Values;
import dev.auditknot.agent.warn.Warnings;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathValuesTest {
  private static final Values VALUES =
      new Values(Options.load("", Map.of(), Map.of()), new Warnings(line -> {}, System::nanoTime));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/owners/{id}/edit | /owners/7/edit | | owners:7",
        "/owners/{owner}/pets/{pet} | /owners/7/pets/3;jsessionid=x | | pets:3 owner=7",
        "/{tenant}/{id} | /acme/7 | | id:7 tenant=acme",
        "/*/owners/{id} | /App42x9/owners/a%20b+%C3%A9/ | | owners:a b+é",
        "/gateway/owners/{id} | /owners/7 | | owners:7",
        "/owners/{id:[0-9/]{1,3}} | /owners/7 | | owners:7",
        "/owners/:id | /owners/7 | | owners:7",
        "/files/{*path} | /files/a/b.txt | | files:a/b.txt",
        "/files/{name}.{type} | /files/a.txt | | files:txt name=a",
        "/files/{name}.{type} | /files/a.tar.gz | | null:null",
        "/v{version}/owners/{id}.json | /v2/owners/7.json | | owners:7 version=2",
        "/files/{path:.*} | /files/a/b | | null:null",
        "/owners/{id} | /pets/7 | | null:null",
        "/a/{x}/{y} | /a/../b | | null:null",
        "/orders/* | /orders/7 | | null:null",
        "/reset/{token} | /reset/abc | | reset:[redacted]",
        "/tokens/{id}/uses/{use} | /tokens/abc/uses/1 | | uses:1 id=[redacted]",
        "/hooks/{id} | /hooks/brought | | hooks:[redacted]",
        "/owners | /owners | https://ann:pw@shop.example/owners/7?key=x | owners:7",
        "/owners/{id}/pets | /owners/7/pets | /pets/7 | pets:7 id=7",
        "/owners/{id} | /owners/7 | /owners/7 | owners:7",
        "/users/{name}/photo | /users/ann/photo | /users/ann/photo | users:ann",
        "/api-keys | /api-keys | /api-keys/abc | api-keys:[redacted]",
        "/x/{token} | /x/abc | /y/abc | y:[redacted] token=[redacted]",
        "/owners | /owners | http://shop/7 | null:null",
        "/owners | /owners | /9fK2x7Qa/7 | null:null"
      })
  void theResourceAndTheDetailsAreThoseOfThePath(
      String route, String path, String location, String expected) {
    PathValues found = PathValues.of(route, path, location, VALUES, "brought"::equals);

    StringBuilder text = new StringBuilder(found.type() + ":" + found.id());
    for (int i = 0; i < found.details().names().length; i++) {
      text.append(" " + found.details().names()[i] + "=" + found.details().values()[i]);
    }
    assertThat(text).hasToString(expected);
  }
}
