package com.acme.truth;

import dev.auditknot.Audit;
import dev.auditknot.AuditScope;
import dev.auditknot.Audited;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import javax.crypto.spec.SecretKeySpec;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.oauth2.client.ClientAuthorizationRequiredException;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.endpoint.OAuth2AccessTokenResponse;
import org.springframework.security.oauth2.core.user.DefaultOAuth2User;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.preauth.RequestHeaderAuthenticationFilter;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The ways in which people and programs log in. */
@RestController
public class People {
  /** Any name but "nobody", with one password. */
  @Bean
  static UserDetailsService users() {
    return name -> {
      if (name.equals("nobody")) {
        throw new UsernameNotFoundException(name);
      }
      return User.withUsername(name)
          .password("{noop}hunter2")
          .roles(name.startsWith("root") ? "ADMIN" : "USER")
          .build();
    };
  }

  @Bean
  static JwtDecoder tokens() {
    return NimbusJwtDecoder.withSecretKey(new SecretKeySpec(new byte[32], "HmacSHA256")).build();
  }

  @Bean
  static ClientRegistrationRepository clients() {
    return new InMemoryClientRegistrationRepository(
        client("calendar", "{baseUrl}/callback"), client("idp", "{baseUrl}/login/oauth2/code/idp"));
  }

  @Bean
  @Order(1)
  static SecurityFilterChain keys(HttpSecurity http) throws Exception {
    RequestHeaderAuthenticationFilter filter = new RequestHeaderAuthenticationFilter();
    filter.setPrincipalRequestHeader("X-API-Key");
    filter.setExceptionIfHeaderMissing(false);
    filter.setAuthenticationManager(
        claim -> {
          if (!claim.getPrincipal().equals("SECRET-live")) {
            throw new BadCredentialsException("unknown");
          }
          claim.setAuthenticated(true);
          return claim;
        });
    return http.securityMatcher("/key/**")
        .csrf(csrf -> csrf.disable())
        .addFilter(filter)
        .authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
        .build();
  }

  /** A filter of the application's own, which takes a token for the name and asks no manager. */
  @Bean
  @Order(2)
  static SecurityFilterChain own(HttpSecurity http) throws Exception {
    return http.securityMatcher("/own/**")
        .csrf(csrf -> csrf.disable())
        .addFilterBefore(
            (request, response, chain) -> {
              String token =
                  ((HttpServletRequest) request).getHeader("Authorization").split(" ")[1];
              if (token.equals("SECRET-live")) {
                SecurityContextHolder.getContext()
                    .setAuthentication(
                        UsernamePasswordAuthenticationToken.authenticated(token, null, List.of()));
                chain.doFilter(request, response);
              } else {
                ((HttpServletResponse) response).setStatus(401);
              }
            },
            AuthorizationFilter.class)
        .build();
  }

  @Bean
  @Order(3)
  static SecurityFilterChain limited(HttpSecurity http) throws Exception {
    return http.securityMatcher("/limited/**")
        .csrf(csrf -> csrf.disable())
        .formLogin(form -> form.loginProcessingUrl("/limited/login"))
        .httpBasic(Customizer.withDefaults())
        .sessionManagement(sessions -> sessions.maximumSessions(1).maxSessionsPreventsLogin(true))
        .build();
  }

  @Bean
  @Order(4)
  static SecurityFilterChain rest(HttpSecurity http, UserDetailsService users) throws Exception {
    SwitchUserFilter switching = new SwitchUserFilter();
    switching.setUserDetailsService(users);
    switching.setTargetUrl("/");
    switching.setSwitchFailureUrl("/sorry");
    switching.setSecurityContextRepository(new HttpSessionSecurityContextRepository());
    switching.afterPropertiesSet();
    OAuth2AccessTokenResponse token =
        OAuth2AccessTokenResponse.withToken("SECRET")
            .tokenType(OAuth2AccessToken.TokenType.BEARER)
            .build();
    return http.authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers("/error")
                    .permitAll()
                    .requestMatchers("/admin/**")
                    .hasRole("ADMIN")
                    .anyRequest()
                    .authenticated())
        .formLogin(Customizer.withDefaults())
        .httpBasic(Customizer.withDefaults())
        .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
        .oauth2Client(
            client ->
                client.authorizationCodeGrant(
                    grant -> grant.accessTokenResponseClient(request -> token)))
        .oauth2Login(
            login ->
                login
                    .tokenEndpoint(endpoint -> endpoint.accessTokenResponseClient(request -> token))
                    .userInfoEndpoint(
                        endpoint ->
                            endpoint.userService(
                                request ->
                                    new DefaultOAuth2User(
                                        List.of(), Map.of("sub", "olga"), "sub"))))
        .csrf(
            csrf ->
                csrf.requireCsrfProtectionMatcher(
                    request -> request.getRequestURI().endsWith("/forged")))
        .exceptionHandling(
            errors ->
                errors.accessDeniedHandler(
                    (request, response, denial) -> response.sendRedirect("/sorry")))
        .addFilterAfter(switching, AuthorizationFilter.class)
        .build();
  }

  @Audited(action = "work")
  @RequestMapping({
    "/work/{name}",
    "/key/{name}",
    "/own/{name}",
    "/limited/{name}",
    "/admin/{name}"
  })
  void work() {}

  @PostMapping("/key/elsewhere")
  void elsewhere() throws InterruptedException {
    String id = Audit.correlationId();
    Thread thread =
        new Thread(
            new DelegatingSecurityContextRunnable(
                () -> {
                  try (AuditScope scope = Audit.scope().correlationId(id).open()) {
                    work();
                  }
                }));
    thread.start();
    thread.join();
  }

  /** The application knows its users by numbers. */
  @PostMapping("/renamed")
  void renamed() {
    try (AuditScope scope = Audit.scope().actor("user", 42).open()) {
      work();
    }
  }

  private static ClientRegistration client(String name, String redirect) {
    return ClientRegistration.withRegistrationId(name)
        .clientId(name + "-client")
        .authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
        .redirectUri(redirect)
        .authorizationUri("http://127.0.0.1/unused")
        .tokenUri("http://127.0.0.1/unused")
        .build();
  }

  /** Has {@code oauth2Client()} send the user to the provider. */
  @PostMapping("/calendar")
  void calendar() {
    throw new ClientAuthorizationRequiredException("calendar");
  }
}
