package dev.auditknot.agent.frameworks.springweb;

import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.frameworks.http.Statuses;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Members;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ResponseStatusException;

/** A result or an exception with a status has that status's outcome. */
@Integration(
    title = "Spring's responses",
    anchor = "org.springframework.http.ResponseEntity",
    results = {ResponseEntity.class, ResponseStatusException.class, ResponseStatus.class})
public final class SpringWeb implements OutcomeResult {
  private final Members members;

  SpringWeb(Members members) {
    this.members = members;
  }

  @Override
  public @Nullable Settled settled(Object result) {
    if (result instanceof ResponseEntity || result instanceof ResponseStatusException) {
      return byStatus(result, "status");
    }
    ResponseStatus declared =
        AnnotatedElementUtils.findMergedAnnotation(result.getClass(), ResponseStatus.class);
    return declared == null ? null : Statuses.settled(result, declared.code().value());
  }

  /**
   * Null if it has no status. Spring 6 changed the type of each such property, so it goes by name.
   */
  public @Nullable Settled byStatus(Object result, String property) {
    try {
      Object status = members.read(result, property);
      if (status instanceof HttpStatus standard) {
        return Statuses.settled(result, standard.value());
      }
      Object number =
          status == null || status instanceof Integer ? status : members.read(status, "value()");
      return number == null ? null : Statuses.settled(result, (Integer) number);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version keeps the status elsewhere", e);
    }
  }
}
