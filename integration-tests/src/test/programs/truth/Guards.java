package com.acme.truth;

import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import dev.auditknot.ResourceId;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.Recover;
import org.springframework.retry.annotation.Retryable;
import org.springframework.scheduling.annotation.Async;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.authorization.method.MethodAuthorizationDeniedHandler;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** What Spring's proxies do around audited methods. */
@RestController
public class Guards {
  @Autowired Charts charts;
  @Autowired Vault vault;

  @PostMapping("/guards/{name}")
  String call(@PathVariable String name) {
    try {
      switch (name) {
        case "before" -> charts.before(name);
        case "after" -> charts.after(name);
        case "after-future" -> charts.afterFuture(name);
        case "secured" -> charts.secured(name);
        case "masked" -> charts.masked(name);
        case "masked-after" -> charts.maskedAfter(name);
        case "cached" -> charts.cached(name);
        case "cached-mono" -> charts.cachedMono(name).block();
        case "retried" -> charts.retried(name, new AtomicInteger(2));
        case "recovered" -> charts.retried(name, new AtomicInteger(9));
        case "async" -> charts.async(name).join();
        case "async-refused" -> charts.asyncRefused(name);
        case "interface" -> vault.open(name);
        case "interface-cached" -> vault.look(name);
        default -> throw new IllegalArgumentException(name);
      }
      return "answered";
    } catch (AccessDeniedException e) {
      return "refused";
    }
  }

  @Component
  @Audited(action = "work", resource = "chart", resourceId = "id")
  public static class Charts {
    @PreAuthorize("hasRole('ADMIN')")
    public void before(String id) {}

    @PostAuthorize("returnObject == authentication.name")
    public String after(String id) {
      return "carol";
    }

    @PostAuthorize("false")
    public CompletableFuture<String> afterFuture(String id) {
      return new CompletableFuture<>();
    }

    @Secured("ROLE_ADMIN")
    public void secured(String id) {}

    @PreAuthorize("false")
    @HandleAuthorizationDenied(handlerClass = Mask.class)
    public String masked(String id) {
      return id;
    }

    @PostAuthorize("false")
    @HandleAuthorizationDenied(handlerClass = Mask.class)
    public String maskedAfter(String id) {
      return id;
    }

    @Cacheable("charts")
    @Audited(delivery = Delivery.STRICT)
    public String cached(String id) {
      return id;
    }

    @Cacheable("monos")
    public Mono<String> cachedMono(String id) {
      return Mono.fromCallable(() -> id);
    }

    @Retryable(backoff = @Backoff(1))
    public String retried(String id, AtomicInteger failures) {
      if (failures.getAndDecrement() > 0) {
        throw new IllegalStateException();
      }
      return id;
    }

    @Recover
    String recover(IllegalStateException error) {
      return "stand-in";
    }

    @Async
    public CompletableFuture<String> async(String id) {
      return CompletableFuture.completedFuture(id);
    }

    @Async
    @PreAuthorize("false")
    public void asyncRefused(String id) {}
  }

  /** Its proxy is the JDK's, and nothing on the interface is audited. */
  public interface Vault {
    void open(String id);

    String look(String id);
  }

  @Component
  public static class SteelVault implements Vault {
    @Override
    @Audited(action = "work")
    @PreAuthorize("hasRole('ADMIN')")
    public void open(@ResourceId String id) {}

    @Override
    @Audited(action = "work")
    @Cacheable("vault")
    public String look(@ResourceId String id) {
      return id;
    }
  }

  @Component
  public static class Mask implements MethodAuthorizationDeniedHandler {
    @Override
    public Object handleDeniedInvocation(MethodInvocation call, AuthorizationResult result) {
      return "***";
    }
  }
}
