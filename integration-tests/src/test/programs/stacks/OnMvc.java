package com.acme;

import dev.auditknot.Audited;
import java.io.IOException;
import java.io.OutputStream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The contract's service on Spring MVC. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableMethodSecurity
public class OnMvc {
  public static void main(String[] arguments) throws IOException {
    SpringSetup.serve(OnMvc.class);
  }

  @Bean
  UserDetailsService users() {
    return SpringSetup::user;
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    return http.httpBasic(Customizer.withDefaults()).csrf(csrf -> csrf.disable()).build();
  }

  @Bean
  ApplicationRunner schema(JdbcTemplate database) {
    return arguments -> database.execute("create table note(id varchar(20))");
  }

  @Service
  public static class Notes {
    @Autowired JdbcTemplate database;

    @Transactional
    @Audited(action = "note.create")
    public void create(String id) {
      database.update("insert into note values(?)", id);
    }

    @PreAuthorize("hasRole('ADMIN')")
    @Audited(action = "note.delete")
    public void delete(String id) {}

    @Audited(action = "note.break")
    public void fail() {
      throw new IllegalStateException();
    }
  }

  @RestController
  public static class Endpoints {
    @Autowired Notes notes;
    @Autowired JdbcTemplate database;
    @Autowired TransactionTemplate transactions;

    @PostMapping("/notes/{id}")
    public void create(@PathVariable String id) {
      notes.create(id);
    }

    @DeleteMapping("/notes/{id}")
    public void delete(@PathVariable String id) {
      notes.delete(id);
    }

    @PostMapping("/broken/{id}")
    public void fail() {
      notes.fail();
    }

    @PostMapping("/undone/{id}")
    public void undo(@PathVariable String id) {
      transactions.executeWithoutResult(
          status -> {
            notes.create(id);
            status.setRollbackOnly();
          });
    }

    @GetMapping("/rows")
    public String rows() {
      return String.join(",", database.queryForList("select id from note", String.class));
    }

    @GetMapping("/export/{id}")
    @Audited(action = "note.export")
    public void export(OutputStream out) throws IOException {
      while (true) {
        out.write(new byte[4096]);
      }
    }
  }
}
