package com.acme;

import dev.auditknot.Audited;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Collectors;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The contract's service on WebFlux. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableReactiveMethodSecurity
@EnableCaching
public class OnWebFlux {
  public static void main(String[] arguments) throws IOException {
    SpringSetup.serve(OnWebFlux.class);
  }

  @Bean
  ReactiveUserDetailsService users() {
    return name -> Mono.just(SpringSetup.user(name));
  }

  @Bean
  SecurityWebFilterChain filters(ServerHttpSecurity http) {
    return http.httpBasic(Customizer.withDefaults())
        .formLogin(Customizer.withDefaults())
        .csrf(csrf -> csrf.disable())
        .authorizeExchange(
            paths -> paths.pathMatchers("/admin/**").hasRole("ADMIN").anyExchange().permitAll())
        .build();
  }

  @Bean
  ApplicationRunner schema(DatabaseClient database) {
    return arguments -> database.sql("create table note(id varchar(20))").then().block();
  }

  @Service
  public static class Notes {
    @Autowired DatabaseClient database;

    @Transactional
    @Audited(action = "note.create")
    public Mono<Void> create(String id) {
      return database.sql("insert into note values(:id)").bind("id", id).then();
    }

    @PreAuthorize("hasRole('ADMIN')")
    @Audited(action = "note.delete")
    public Mono<Void> delete(String id) {
      return Mono.empty();
    }

    @Audited(action = "note.break")
    public Mono<Void> fail() {
      return Mono.delay(Duration.ofMillis(1)).then(Mono.error(new IllegalStateException()));
    }
  }

  @RestController
  public static class Endpoints {
    @Autowired Notes notes;
    @Autowired DatabaseClient database;
    @Autowired TransactionalOperator transactions;

    @PostMapping("/notes/{id}")
    public Mono<Void> create(@PathVariable String id) {
      return notes.create(id);
    }

    @DeleteMapping("/notes/{id}")
    public Mono<Void> delete(@PathVariable String id) {
      return notes.delete(id);
    }

    @PostMapping("/broken/{id}")
    public Mono<Void> fail() {
      return notes.fail();
    }

    @PostMapping("/undone/{id}")
    public Mono<Void> undo(@PathVariable String id) {
      return transactions
          .execute(status -> notes.create(id).doOnSuccess(done -> status.setRollbackOnly()))
          .then();
    }

    @GetMapping("/rows")
    public Mono<String> rows() {
      return database
          .sql("select id from note")
          .map(row -> row.get(0, String.class))
          .all()
          .collect(Collectors.joining(","));
    }

    @GetMapping("/export/{id}")
    @Audited(action = "note.export")
    public Flux<String> export() {
      return Flux.interval(Duration.ofMillis(5)).onBackpressureDrop().map(tick -> "x".repeat(500));
    }
  }
}
