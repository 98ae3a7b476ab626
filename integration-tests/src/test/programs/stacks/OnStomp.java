package com.acme;

import dev.auditknot.Audited;
import java.io.IOException;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.annotation.SubscribeMapping;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Controller;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;

/** Handles messages on the broker's own threads. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableWebSocketMessageBroker
public class OnStomp implements WebSocketMessageBrokerConfigurer {
  public static void main(String[] arguments) throws IOException {
    SpringSetup.serve(OnStomp.class);
  }

  @Bean
  UserDetailsService users() {
    return SpringSetup::user;
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    return http.httpBasic(Customizer.withDefaults()).build();
  }

  @Override
  public void registerStompEndpoints(StompEndpointRegistry endpoints) {
    endpoints.addEndpoint("/socket");
  }

  @Controller
  public static class Rooms {
    @MessageMapping("/rooms/{room}")
    @Audited(action = "room.say")
    public void say() {}

    @SubscribeMapping("/secrets/{room}")
    @Audited(action = "room.listen")
    public void listen() {
      throw new SecurityException();
    }
  }
}
