package dev.auditknot.agent.frameworks.springsecurity.method;

import dev.auditknot.agent.capture.Calls;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.method.MethodInvocationResult;

/**
 * Sees what {@code @PreAuthorize} and its like refuse, also where a handler answers in their place.
 */
@Integration(
    title = "Spring Security's method security",
    anchor = "org.springframework.security.access.AccessDeniedException")
final class MethodSecurity {
  private static final String BEFORE =
      "org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor";
  private static final String AFTER =
      "org.springframework.security.authorization.method.AuthorizationManagerAfterMethodInterceptor";
  private static final String LEGACY =
      "org.springframework.security.access.intercept.aopalliance.MethodSecurityInterceptor";

  private static final String THROWER =
      "org.springframework.security.authorization.method.ThrowingMethodAuthorizationDeniedHandler";

  private final AuthRecords records;
  private final Calls calls;

  MethodSecurity(AuthRecords records, Calls calls) {
    this.records = records;
    this.calls = calls;
  }

  @Hook(
      value = {BEFORE + "#attemptAuthorization", AFTER + "#attemptAuthorization"},
      optional = LEGACY + "#invoke",
      when = AuthRecords.OPTION)
  After authorize(Object interceptor) {
    return (result, thrown) -> {
      if (thrown instanceof AccessDeniedException
          || thrown instanceof AuthenticationCredentialsNotFoundException) {
        records.deny(thrown);
      }
    };
  }

  /** Under {@code @HandleAuthorizationDenied} the caller gets a stand-in, and no exception. */
  @Hook(optional = BEFORE + "#handle")
  After handle(Object interceptor, MethodInvocation invocation) {
    return handled(invocation);
  }

  @Hook(optional = AFTER + "#handlePostInvocationDenied")
  After handleResult(Object interceptor, MethodInvocationResult result) {
    return handled(result.getMethodInvocation());
  }

  /** The reactive interceptors refuse here, and the application may handle that error itself. */
  @Hook(
      optional = {THROWER + "#handleDeniedInvocation", THROWER + "#handleDeniedInvocationResult"},
      when = AuthRecords.OPTION)
  After refuse(Object handler) {
    return (result, thrown) -> {
      if (thrown != null) {
        records.deny(thrown);
      }
    };
  }

  private After handled(MethodInvocation invocation) {
    return (result, thrown) -> {
      calls.decide(invocation.getMethod().getName(), Ending.DENIED);
      records.deny(thrown);
    };
  }
}
