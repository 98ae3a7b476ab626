package com.acme.boot;

import java.io.IOException;
import java.io.OutputStream;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.web.SecurityFilterChain;

/** Runs on Spring Boot 3 and 4 alike, until standard input ends. */
@SpringBootApplication
@EnableMethodSecurity
public class Application {
  public static void main(String[] arguments) throws IOException {
    var context = SpringApplication.run(Application.class, arguments);
    System.out.println(
        "port " + context.getEnvironment().getProperty("local.server.port") + " ready");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    return http.authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers("/open/**", "/error")
                    .permitAll()
                    .requestMatchers("/admin/**")
                    .hasRole("ADMIN")
                    .anyRequest()
                    .authenticated())
        .formLogin(Customizer.withDefaults())
        .httpBasic(Customizer.withDefaults())
        .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
        .csrf(
            csrf ->
                csrf.requireCsrfProtectionMatcher(
                    request -> request.getRequestURI().equals("/items/form")))
        .build();
  }

  /** Any name, with one password. */
  @Bean
  UserDetailsService users() {
    return name -> User.withUsername(name).password("{noop}hunter2").roles("USER").build();
  }

  @Bean
  JwtDecoder tokens() {
    return NimbusJwtDecoder.withSecretKey(new SecretKeySpec(new byte[32], "HmacSHA256")).build();
  }
}
