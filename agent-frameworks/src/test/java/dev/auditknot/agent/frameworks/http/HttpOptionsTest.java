package dev.auditknot.agent.frameworks.http;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpOptionsTest {
  @ParameterizedTest
  @CsvSource({
    "http.trusted-proxies=proxy.example.com, names are never looked up",
    "http.trusted-proxies=10.0.0.0/33, from 0 to 32",
    "http.exclude=health, like /health",
    "http.exclude=/users/{id}, in place of a variable",
    "http.tenant-header=X-Org:, like X-Tenant-Id",
    "http.tenant-header=Authorization, holds secrets"
  })
  void aWrongValueIsRefusedWithItsFix(String option, String advice) {
    assertThatThrownBy(() -> Options.load(option, Map.of(), Map.of()))
        .isInstanceOf(OptionException.class)
        .hasMessageContaining(advice);
  }
}
