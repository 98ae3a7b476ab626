package com.acme.web;

import dev.auditknot.Audit;
import dev.auditknot.Audited;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;

/** A servlet with no framework. The tests also run a copy of it that is renamed to javax. */
public class Counter extends HttpServlet {
  private static final long serialVersionUID = 1;

  /** What it is mapped to. The container's own login guards the last. */
  static final String[] PATTERNS = {"/", "/orders/*", "/secure/*"};

  /** Whether the container asks for a login by a form, and not by Basic. */
  static final boolean FORM = "FORM".equals(System.getProperty("login"));

  /** Tells the port, and ends the JVM with standard input. */
  static void serve(int port) throws IOException {
    System.out.println("port " + port + " ready");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  @Audited(action = "work")
  static void work() {}

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    switch (request.getDispatcherType()) {
      case ERROR -> {
        work();
        response.setStatus(503);
      }
      case ASYNC -> {
        if ("again".equals(request.getParameter("do"))) {
          start(request.startAsync(), response);
          return;
        }
        work();
        response.setStatus(201);
      }
      default -> answer(request, response);
    }
  }

  private static void answer(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    switch (Objects.requireNonNullElse(request.getParameter("do"), "work")) {
      case "throw" -> throw new ServletException("on purpose");
      case "create" -> {
        response.setStatus(201);
        response.setHeader("Location", "/app/orders/8?key=SECRET");
      }
      case "limit" -> response.sendError(429);
      case "dispatch" -> request.startAsync().dispatch();
      case "start" -> start(request.startAsync(), response);
      case "twice" -> request.startAsync().dispatch("/orders/7?do=again");
      case "login" -> logIn(request, response);
      case "leak" -> Audit.scope().actor("user", "leaked").open();
      case "span" -> Spans.around(Counter::work, response.getWriter());
      default -> {
        work();
        response.setHeader("X-Method", request.getMethod());
        response.getWriter().print(Audit.correlationId());
      }
    }
  }

  private static void logIn(HttpServletRequest request, HttpServletResponse response) {
    try {
      request.login("alice", request.getParameter("password"));
      request.logout();
    } catch (ServletException e) {
      response.setStatus(403);
    }
  }

  private static void start(AsyncContext async, HttpServletResponse response) {
    async.start(
        () -> {
          work();
          response.setStatus(403);
          async.complete();
        });
  }
}
