package dev.auditknot.it.truth;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the source of a service with a method for each combination of Spring's annotations. */
final class Combinations {
  private static final List<String> PROPAGATIONS =
      List.of(
          "",
          "REQUIRED",
          "REQUIRES_NEW",
          "NESTED",
          "SUPPORTS",
          "NOT_SUPPORTED",
          "MANDATORY",
          "NEVER");
  private static final List<String> GUARDS = List.of("", "PreAuthorize", "PostAuthorize");
  private static final List<String> RESULTS =
      List.of(
          "ResponseEntity<Integer> %s(Jobs.Job job) { return job.run(); }",
          "CompletableFuture<ResponseEntity<Integer>> %s(Jobs.Job job) { return job.runElsewhere(); }",
          "Mono<ResponseEntity<Integer>> %s(Jobs.Job job) { return Mono.fromCallable(job::run); }",
          "@Async CompletableFuture<ResponseEntity<Integer>> %s(Jobs.Job job) { return CompletableFuture.completedFuture(job.run()); }");

  private static final String SOURCE =
      """
      package com.acme.truth;
      import java.util.concurrent.CompletableFuture;
      import org.springframework.cache.annotation.Cacheable;
      import org.springframework.http.ResponseEntity;
      import org.springframework.scheduling.annotation.Async;
      import org.springframework.security.access.prepost.*;
      import org.springframework.transaction.annotation.*;
      import reactor.core.publisher.Mono;
      @org.springframework.stereotype.Component
      @dev.auditknot.Audited(action = "job", resourceId = "job.id", failedIf = "result.body != 0")
      public class Combinations { %s }
      """;

  /** Each method's declaration, by its name. */
  final Map<String, String> methods = new LinkedHashMap<>();

  Combinations() {
    for (String propagation : PROPAGATIONS) {
      for (String guard : GUARDS) {
        for (String result : RESULTS) {
          add(propagation, guard, false, result);
          add(propagation, guard, true, result);
        }
      }
    }
  }

  Path write(Path directory) throws IOException {
    return Files.writeString(
        directory.resolve("Combinations.java"),
        SOURCE.formatted(String.join("\n", methods.values())));
  }

  private void add(String propagation, String guard, boolean cached, String result) {
    String name = "m" + methods.size();
    methods.put(
        name,
        (propagation.isEmpty()
                ? ""
                : "@Transactional(propagation = Propagation." + propagation + ") ")
            + (guard.isEmpty() ? "" : "@" + guard + "(\"#job.allowed()\") ")
            + (cached ? "@Cacheable(cacheNames = \"" + name + "\", key = \"#job.key()\") " : "")
            + "public "
            + result.formatted(name));
  }
}
