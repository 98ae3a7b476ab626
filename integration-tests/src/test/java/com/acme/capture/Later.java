package com.acme.capture;

import dev.auditknot.Audit;
import dev.auditknot.AuditCall;
import dev.auditknot.AuditRecorder;
import dev.auditknot.AuditScope;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Returns futures and publishers, and prints what their users get. */
public final class Later {
  @Audited(action = "stage", details = "value=result")
  static CompletionStage<String> stage(CompletableFuture<String> future) {
    AuditCall call = Audit.current();
    return future.isDone()
        ? future
        : future.whenComplete((value, error) -> call.detail("seen", true));
  }

  @Audited(action = "same")
  static Future<String> same(Future<String> future) {
    return future;
  }

  @Audited(action = "mono", details = "value=result")
  static Mono<String> mono(Mono<String> source) {
    return source;
  }

  @Audited(action = "retried", delivery = Delivery.STRICT)
  static Mono<String> retried(AtomicInteger attempts) {
    return Mono.defer(
        () ->
            attempts.incrementAndGet() == 1 ? Mono.error(new IOException()) : Mono.just("second"));
  }

  @Audited(action = "flux")
  static Flux<Integer> flux(Flux<Integer> source) {
    return source;
  }

  @Audited(action = "forgotten")
  static Mono<String> forgotten() {
    return Mono.fromCallable(() -> "never");
  }

  @Audited(action = "disguised")
  static Object disguised() {
    return Mono.fromCallable(() -> "x");
  }

  @Audited(action = "tick")
  static CompletableFuture<String> tick() {
    return CompletableFuture.completedFuture("");
  }

  private static final CompletableFuture<String> UNFINISHED = new CompletableFuture<>();

  public static void main(String[] arguments) {
    futures();
    publishers();
    if (Audit.isActive()) {
      forget();
    }
  }

  private static void futures() {
    CompletableFuture<String> good = new CompletableFuture<>();
    CompletableFuture<String> bad = new CompletableFuture<>();
    CompletableFuture<String> cancelled = new CompletableFuture<>();
    try (AuditScope scope = Audit.scope().actor("user", "alice").open()) {
      stage(good);
      stage(bad);
    }
    System.out.println(same(cancelled) == cancelled);
    bad.completeExceptionally(new SecurityException());
    CompletableFuture.runAsync(() -> good.complete("done")).join();
    cancelled.cancel(true);
    stage(CompletableFuture.completedFuture("at once"));
    same(new FutureTask<>(() -> "plain"));
    same(UNFINISHED);
  }

  private static void publishers() {
    Mono<Long> tick = Mono.delay(Duration.ofMillis(1));
    show(mono(tick.thenReturn("late")).flux());
    show(mono(tick.then(Mono.error(new IllegalArgumentException()))).flux());
    show(mono(tick.then(Mono.empty())).flux());
    show(mono(Mono.just("constant")).flux());
    show(mono(Mono.error(new java.util.concurrent.TimeoutException())).flux());
    show(
        mono(Mono.deferContextual(context -> Mono.just(context.<String>get("k"))))
            .contextWrite(c -> c.put("k", "v"))
            .flux()
            .take(1));
    mono(Mono.never()).subscribe().dispose();
    show(retried(new AtomicInteger()).retry(1).flux());
    show(flux(Flux.range(1, 3)).map(n -> n * 2).limitRate(1));
    show(flux(Flux.range(1, 3).concatWith(Mono.error(new SecurityException()))));
    show(flux(Flux.range(1, 3)).take(1));
    System.out.println(((Mono<?>) disguised()).block());
  }

  /** Each later call looks for those that the collector has found. */
  private static void forget() {
    try (AuditRecorder recorder = AuditRecorder.start()) {
      forgotten();
      while (recorder.records("forgotten").isEmpty()) {
        System.gc();
        tick();
      }
    }
  }

  private static void show(Flux<?> publisher) {
    System.out.println(publisher.materialize().collectList().block());
  }
}
