package dev.auditknot.agent.frameworks.grpc;

import dev.auditknot.agent.frameworks.http.HttpRequest;
import io.grpc.Status;

/** What a gRPC status says of a call. */
final class Codes {
  private Codes() {}

  /** The HTTP status that has the same outcome. */
  static int httpStatus(Status.Code code) {
    return switch (code) {
      case OK -> 200;
      case CANCELLED -> HttpRequest.NO_STATUS;
      case INVALID_ARGUMENT, OUT_OF_RANGE -> 400;
      case UNAUTHENTICATED -> 401;
      case PERMISSION_DENIED -> 403;
      case NOT_FOUND -> 404;
      case RESOURCE_EXHAUSTED -> 429;
      case DEADLINE_EXCEEDED -> 504;
      default -> 500;
    };
  }
}
