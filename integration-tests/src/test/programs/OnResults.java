package com.acme;

import arrow.core.Either;
import dev.auditknot.Audited;
import io.vavr.control.Try;
import io.vavr.control.Validation;
import java.util.concurrent.CompletableFuture;
import scala.util.Failure;
import scala.util.Left;
import scala.util.Right;

/** Returns each type that carries a failure. */
public class OnResults {
  enum Refusal {
    NOT_YOURS
  }

  @Audited(action = "work")
  static Object work(Object result) {
    return result;
  }

  public static void main(String[] arguments) {
    work(Try.success(1));
    work(Try.failure(new SecurityException()));
    work(io.vavr.control.Either.left(Refusal.NOT_YOURS));
    work(CompletableFuture.completedFuture(Validation.invalid("too long")));
    work(new Right<>(1));
    work(new Failure<>(new SecurityException()));
    work(new Left<>(new IllegalArgumentException()));
    work(new Either.Right<>(1));
    work(new Either.Left<>(Refusal.NOT_YOURS));
  }
}
