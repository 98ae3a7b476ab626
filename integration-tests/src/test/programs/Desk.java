package com.acme;

import dev.auditknot.Audited;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.slf4j.MDC;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;

/** Uses the frameworks in its own WEB-INF/lib. Its user has the application's name. */
public class Desk extends HttpServlet {
  @Audited(action = "work")
  static void work() {}

  @Audited(action = "mono")
  static Mono<String> mono() {
    return Mono.defer(() -> Mono.error(new SecurityException()));
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String user = request.getContextPath().substring(1);
    SecurityContextHolder.getContext()
        .setAuthentication(new UsernamePasswordAuthenticationToken(user, null, List.of()));
    MDC.put("trace_id", "a".repeat(32));
    new TransactionTemplate(new Manager())
        .execute(
            status -> {
              work();
              status.setRollbackOnly();
              return null;
            });
    MDC.clear();
    SecurityContextHolder.clearContext();
    try {
      mono().block();
    } catch (SecurityException e) {
      response.getWriter().print("refused");
    }
  }

  private static final class Manager extends AbstractPlatformTransactionManager {
    @Override
    protected Object doGetTransaction() {
      return this;
    }

    @Override
    protected void doBegin(Object transaction, TransactionDefinition definition) {}

    @Override
    protected void doCommit(DefaultTransactionStatus status) {}

    @Override
    protected void doRollback(DefaultTransactionStatus status) {}
  }
}
