package dev.auditknot.agent.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Answers the requests that {@link Viewer} has let in. */
final class Routes implements Closeable {
  private static final String DOWNLOAD = "download/";

  private final ViewedTrail trail;
  private final Executor threads;
  private final BackgroundCheck check;
  private final Downloads downloads;
  private final Semaphore readings = new Semaphore(2, true);
  private final Semaphore followers = new Semaphore(2, true);

  Routes(ViewedTrail trail, Executor threads) {
    this.trail = trail;
    this.threads = threads;
    check = new BackgroundCheck(trail, threads);
    downloads = new Downloads(trail, check);
  }

  /** The name is what follows the token in the path. */
  void answer(String name, HttpExchange exchange) throws IOException {
    String query = exchange.getRequestURI().getRawQuery();
    switch (name) {
      case "" -> page(query, exchange);
      case "records" ->
          Reply.stream(exchange, trail, threads, readings, reply -> records(query, reply));
      case "live" ->
          Reply.stream(exchange, trail, threads, followers, reply -> follow(query, reply));
      case "prepare" ->
          Reply.stream(
              exchange,
              trail,
              threads,
              readings,
              reply -> downloads.prepare(parameter(query, "kind"), Question.parse(query), reply));
      case "verdict" -> {
        if ("again".equals(query)) {
          check.again();
        }
        send(exchange, 200, "application/json", Reply.json(check.verdict().json()));
      }
      default -> file(name, exchange);
    }
  }

  @Override
  public void close() throws IOException {
    downloads.close();
  }

  /** If the answer has begun, this throws, and the server cuts the connection. */
  void fail(RuntimeException failure, HttpExchange exchange) throws IOException {
    refuse(exchange, 500, trail.explain(failure));
  }

  static void refuse(HttpExchange exchange, int status, String why) throws IOException {
    send(exchange, status, "text/plain", (why + "\n").getBytes(UTF_8));
  }

  private void page(@Nullable String query, HttpExchange exchange) throws IOException {
    Question question = Question.NONE;
    String problem = "";
    try {
      question = Question.parse(query);
      question.narrow(trail.scope);
    } catch (Refusal e) {
      problem = String.valueOf(e.getMessage());
    }
    if (problem.isEmpty() && query != null && query.startsWith("keep=")) {
      // What a form sends is no address to keep.
      exchange.getResponseHeaders().set("Location", question.link());
      refuse(exchange, 303, "See " + question.link());
      return;
    }
    Map<String, Object> parts =
        Map.of("trail", trail, "question", question, "problem", problem, "verdict", check.first());
    send(
        exchange,
        problem.isEmpty() ? 200 : 400,
        "text/html",
        Pages.render("page", parts).getBytes(UTF_8));
  }

  private void records(@Nullable String query, Reply reply) throws IOException {
    Question question = Question.parse(query);
    String skip = parameter(query, "skip");
    if (!skip.matches("\\d{0,6}")) {
      throw new Refusal("That is too far back to page to. Choose an earlier period instead.");
    }
    trail.asked.record(question);
    if (question.history()) {
      new ResourceHistory(trail, question).answer(check, reply);
    } else if (skip.isEmpty()) {
      new Search(trail, check, question, reply).first();
    } else {
      new Search(trail, check, question, reply).older(Long.parseLong(skip));
    }
  }

  private void follow(@Nullable String query, Reply reply)
      throws IOException, InterruptedException {
    if (!trail.canGrow()) {
      throw new Refusal("Only a trail's directory can be followed.");
    }
    Question question = Question.parse(query);
    trail.asked.record(question);
    new Follower(question.narrow(trail.scope), check, reply).follow(trail);
  }

  private void file(String name, HttpExchange exchange) throws IOException {
    String type = Assets.type(name);
    if (type != null) {
      send(exchange, 200, type, Assets.read(name));
    } else if (!name.startsWith(DOWNLOAD)
        || !downloads.send(name.substring(DOWNLOAD.length()), exchange)) {
      refuse(exchange, 404, "There is no such page. A download can be fetched only once.");
    }
  }

  private static String parameter(@Nullable String query, String name) {
    return Question.pairs(query).stream()
        .filter(pair -> pair.getKey().equals(name))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(body, 0, head ? 0 : body.length);
    }
  }
}
