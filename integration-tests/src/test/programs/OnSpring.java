package com.acme;

import dev.auditknot.Audited;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.OutputStream;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.logout.SecurityContextLogoutHandler;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Uses only what Spring Boot 2.7 and its successors have in common. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableMethodSecurity
@EnableAsync
public class OnSpring {
  public static void main(String[] arguments) throws Exception {
    var context =
        SpringApplication.run(
            OnSpring.class,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--spring.security.user.name=alice",
            "--spring.security.user.password=hunter2");
    System.out.println(
        "port " + context.getEnvironment().getProperty("local.server.port") + " ready");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  @Audited(action = "work")
  static String work() {
    return "";
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    return http.httpBasic(Customizer.withDefaults()).csrf(csrf -> csrf.disable()).build();
  }

  @Audited(action = "status")
  static ResponseEntity<Void> status(ResponseEntity<Void> answer) {
    return answer;
  }

  @Component
  public static class Mailer {
    @Async
    @Audited(action = "async")
    public CompletableFuture<Void> send() {
      throw new IllegalStateException();
    }
  }

  @RestController
  public static class Endpoints {
    @Autowired TransactionTemplate transactions;
    @Autowired Mailer mailer;

    @PostMapping("/later/{name}")
    public Callable<String> later() {
      return OnSpring::work;
    }

    @PostMapping("/transaction")
    public void transaction() {
      transactions.executeWithoutResult(
          status -> {
            Object savepoint = status.createSavepoint();
            work();
            status.rollbackToSavepoint(savepoint);
            work();
          });
    }

    @PostMapping("/refused")
    @Audited(action = "status")
    public void refused() {
      throw new ResponseStatusException(status(ResponseEntity.status(403).build()).getStatusCode());
    }

    @PostMapping("/async")
    public String async() {
      return mailer.send().handle((sent, error) -> "").join();
    }

    @Audited(action = "guarded")
    @PostMapping("/guarded")
    @PreAuthorize("hasRole('ADMIN')")
    public void guarded() {}

    @PostMapping("/leave")
    public void leave(
        HttpServletRequest request, HttpServletResponse response, Authentication user) {
      new SecurityContextLogoutHandler().logout(request, response, user);
    }
  }
}
