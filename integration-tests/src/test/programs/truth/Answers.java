package com.acme.truth;

import dev.auditknot.Audited;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.springframework.core.io.InputStreamResource;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** The ways in which a controller refuses or fails without an exception that says so. */
@RestController
@RequestMapping("/answers")
@Audited(action = "work")
public class Answers {
  @ResponseStatus(HttpStatus.FORBIDDEN)
  static class Locked extends RuntimeException {}

  static class Hidden extends IllegalStateException {}

  @PostMapping("/entity/{status}")
  public ResponseEntity<String> entity(@PathVariable int status) {
    return ResponseEntity.status(status).build();
  }

  @PostMapping("/set")
  public void set(HttpServletResponse response) {
    response.setStatus(403);
  }

  @PostMapping("/sent")
  public void sent(HttpServletResponse response) throws IOException {
    response.sendError(404);
  }

  @PostMapping("/declared")
  @ResponseStatus(HttpStatus.FORBIDDEN)
  public String declared() {
    return "no";
  }

  @PostMapping("/view")
  public ModelAndView view() {
    ModelAndView page = new ModelAndView((model, request, response) -> {});
    page.setStatus(HttpStatus.GONE);
    return page;
  }

  @PostMapping("/problem")
  public ProblemDetail problem() {
    return ProblemDetail.forStatus(403);
  }

  @PostMapping("/thrown")
  public void thrown() {
    throw new ResponseStatusException(HttpStatus.FORBIDDEN);
  }

  @PostMapping("/thrown-problem")
  public void thrownProblem() {
    throw new ErrorResponseException(HttpStatus.UNAUTHORIZED);
  }

  @PostMapping("/thrown-declared")
  public void thrownDeclared() {
    throw new Locked();
  }

  @PostMapping("/handled")
  public void handled() {
    throw new Hidden();
  }

  @PostMapping("/future")
  public CompletableFuture<ResponseEntity<String>> future() {
    return CompletableFuture.supplyAsync(() -> ResponseEntity.status(403).build());
  }

  @PostMapping("/callable/{status}")
  public Callable<ResponseEntity<String>> callable(@PathVariable int status) {
    return () -> ResponseEntity.status(status).build();
  }

  @PostMapping("/callable")
  public Callable<String> failingCallable() {
    return () -> {
      throw new IllegalStateException();
    };
  }

  @PostMapping("/task")
  public WebAsyncTask<ResponseEntity<String>> task() {
    return new WebAsyncTask<>(() -> ResponseEntity.notFound().build());
  }

  @PostMapping("/timeout")
  public DeferredResult<String> timeout() {
    return new DeferredResult<>(50L);
  }

  @PostMapping("/stream/{bytes}")
  public StreamingResponseBody stream(@PathVariable int bytes) {
    return out -> {
      out.write(new byte[bytes]);
      throw new IllegalStateException();
    };
  }

  @PostMapping("/whole")
  public ResponseEntity<StreamingResponseBody> whole() {
    return ResponseEntity.ok(out -> out.write(1));
  }

  @PostMapping("/endless")
  public ResponseEntity<StreamingResponseBody> endless() {
    return ResponseEntity.ok(out -> zeros().transferTo(out));
  }

  @PostMapping("/file")
  public ResponseEntity<InputStreamResource> file() {
    return ResponseEntity.ok()
        .header("Content-Type", "application/octet-stream")
        .body(new InputStreamResource(zeros()));
  }

  @PostMapping("/events/{fails}")
  public SseEmitter events(@PathVariable boolean fails) {
    SseEmitter emitter = new SseEmitter();
    CompletableFuture.runAsync(
        fails ? () -> emitter.completeWithError(new IllegalStateException()) : emitter::complete);
    return emitter;
  }

  @PostMapping("/deferred")
  public DeferredResult<String> deferred() {
    DeferredResult<String> result = new DeferredResult<>();
    result.setErrorResult(new IllegalArgumentException());
    return result;
  }

  @PostMapping("/own-thread")
  public void async(HttpServletRequest request, HttpServletResponse response) {
    AsyncContext async = request.startAsync();
    async.start(
        () -> {
          response.setStatus(403);
          async.complete();
        });
  }

  @ExceptionHandler
  String apologise(Hidden error) {
    return "sorry";
  }

  private static InputStream zeros() {
    return new InputStream() {
      @Override
      public int read() {
        return 0;
      }
    };
  }
}
