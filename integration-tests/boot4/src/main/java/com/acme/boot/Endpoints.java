package com.acme.boot;

import dev.auditknot.Audit;
import dev.auditknot.AuditScope;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.MDC;
import org.springframework.http.ResponseEntity;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** One for each way in which a request can go. */
@RestController
public class Endpoints {
  private record Account(String name, String password) {}

  private final Work work;

  Endpoints(Work work) {
    this.work = work;
  }

  @RequestMapping({"/items/{name}", "/open/{name}", "/admin/{name}"})
  String item(@PathVariable String name) {
    work.plain(name);
    return Audit.correlationId() + " " + Thread.currentThread();
  }

  @RequestMapping("/later/{name}")
  Callable<ResponseEntity<String>> later(@PathVariable String name) {
    return () -> ResponseEntity.accepted().body(work.plain(name));
  }

  @RequestMapping("/broken/{name}")
  void broken(@PathVariable String name) {
    throw new IllegalStateException(name);
  }

  @RequestMapping("/guarded")
  void guarded() {
    work.forAdmins();
  }

  @RequestMapping("/actors")
  void actors() {
    try (AuditScope scope = Audit.scope().actor("service", "batch").open()) {
      work.plain("scope");
      work.onBehalfOf("zoe", "explicit");
    }
    Account account = new Account("ann", "hunter2");
    SecurityContextHolder.getContext()
        .setAuthentication(
            UsernamePasswordAuthenticationToken.authenticated(account, null, List.of()));
    work.plain("nameless");
  }

  @RequestMapping("/logged")
  void logged() {
    try (var trace = MDC.putCloseable("traceId", "a".repeat(32));
        var span = MDC.putCloseable("spanId", "b".repeat(16))) {
      work.plain("logged");
    }
  }
}
