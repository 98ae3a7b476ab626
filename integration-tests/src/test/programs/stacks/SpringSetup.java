package com.acme;

import java.io.IOException;
import java.io.OutputStream;
import org.springframework.boot.SpringApplication;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;

/** What the services on Spring have in common. */
final class SpringSetup {
  private SpringSetup() {}

  /** Anybody may log in with the one password, and alice is the administrator. */
  static UserDetails user(String name) {
    return User.withUsername(name)
        .password("{noop}hunter2")
        .roles(name.equals("alice") ? "ADMIN" : "USER")
        .build();
  }

  static void serve(Class<?> application) throws IOException {
    var context =
        SpringApplication.run(
            application,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--logging.level.root=OFF");
    System.out.println(
        "port " + context.getEnvironment().getProperty("local.server.port") + " ready");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }
}
