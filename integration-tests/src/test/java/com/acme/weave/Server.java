package com.acme.weave;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.Proxy;

/** Serves each line of standard input, through classes that are loaded before any attach. */
public final class Server {
  interface Handler {
    @Audited(action = "handle")
    void handle(@Detail String line);
  }

  static final class Echo implements Handler {
    @Override
    public void handle(String line) {}
  }

  static final class Late {
    @Audited(action = "late")
    static void run() {}
  }

  private Server() {}

  static void log(String line) {
    System.out.println("served " + line);
  }

  public static void main(String[] arguments) throws IOException {
    Echo echo = new Echo();
    Handler proxy =
        (Handler)
            Proxy.newProxyInstance(
                Server.class.getClassLoader(),
                new Class<?>[] {Handler.class},
                (self, method, values) -> {
                  echo.handle((String) values[0]);
                  return null;
                });
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      proxy.handle(line);
      log(line);
    }
    Late.run();
  }
}
