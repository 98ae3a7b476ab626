package dev.auditknot.agent.capture.async;

import dev.auditknot.agent.capture.path.Supertypes;

/** Whether a result is the end of its call, or only stands for work that is still to be done. */
enum Shape {
  PLAIN,
  STAGE,
  REACTOR,

  /** It ends later, and gives no safe way to see how. */
  UNSUPPORTED;

  static Shape of(Class<?> type) {
    Shape shape = PLAIN;
    for (Class<?> supertype : Supertypes.of(type)) {
      Shape named = named(supertype.getName());
      if (named == STAGE || named == REACTOR) {
        return named;
      }
      shape = named == UNSUPPORTED ? named : shape;
    }
    return shape;
  }

  private static Shape named(String name) {
    return switch (name) {
      case "java.util.concurrent.CompletionStage" -> STAGE;
      case "reactor.core.publisher.Mono", "reactor.core.publisher.Flux" -> REACTOR;
      case "java.util.concurrent.Future",
          "java.util.concurrent.Flow$Publisher",
          "org.reactivestreams.Publisher",
          "io.reactivex.rxjava3.core.SingleSource",
          "io.reactivex.rxjava3.core.MaybeSource",
          "io.reactivex.rxjava3.core.CompletableSource",
          "io.reactivex.rxjava3.core.ObservableSource",
          "io.reactivex.SingleSource",
          "io.reactivex.MaybeSource",
          "io.reactivex.CompletableSource",
          "io.reactivex.ObservableSource",
          "io.smallrye.mutiny.Uni",
          "io.vertx.core.Future",
          "scala.concurrent.Future",
          "kotlinx.coroutines.Job",
          "kotlinx.coroutines.flow.Flow",
          "org.springframework.web.context.request.async.DeferredResult",
          "org.springframework.web.context.request.async.WebAsyncTask" ->
          UNSUPPORTED;
      default -> PLAIN;
    };
  }
}
