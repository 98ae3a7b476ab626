package dev.auditknot.it.support;

import static org.assertj.core.api.Assertions.assertThat;

/** What a finished process left. */
public record Result(int status, String out, String err) {
  public Result assertStatus(int expected) {
    assertThat(status).as("exit status; out: %s%nerr: %s", out, err).isEqualTo(expected);
    return this;
  }

  /** Exit status 0, and nothing on standard error. */
  public Result assertQuiet() {
    assertStatus(0);
    assertThat(err).as("standard error").isEmpty();
    return this;
  }

  /** Exit status 0, and on standard error at most which results no signature covers. */
  public Result assertNoFault() {
    assertStatus(0);
    assertThat(err.lines())
        .as("standard error")
        .allMatch(line -> line.contains("no signature covers its results"));
    return this;
  }
}
