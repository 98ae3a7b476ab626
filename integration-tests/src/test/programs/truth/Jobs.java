package com.acme.truth;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Calls one of the generated methods as a request asks, and answers with what that caller saw. */
@RestController
public class Jobs {
  private static final Set<String> RAN = ConcurrentHashMap.newKeySet();
  private static final ExecutorService POOL = Executors.newFixedThreadPool(2);

  @Autowired ApplicationContext beans;
  @Autowired PlatformTransactionManager manager;

  /**
   * @param key under which its result is cached
   */
  public record Job(String id, String key, boolean allowed, String ending) {
    /** Stores its row, and then ends as it was told to. */
    public ResponseEntity<Integer> run() {
      RAN.add(id);
      Databases.store(id);
      if (ending.equals("throws")) {
        throw new IllegalStateException();
      }
      if (ending.equals("undoes")
          && TransactionSynchronizationManager.isActualTransactionActive()) {
        try {
          TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
        } catch (NoTransactionException e) {
          // A publisher runs after its method's transaction has ended.
        }
      }
      return ResponseEntity.status(ending.equals("refuses") ? 403 : 200)
          .body(ending.equals("fails") ? 1 : 0);
    }

    public CompletableFuture<ResponseEntity<Integer>> runElsewhere() {
      return CompletableFuture.supplyAsync(this::run, POOL);
    }
  }

  @PostMapping("/jobs/{method}/{outer}")
  String call(@PathVariable String method, @PathVariable String outer, Job job) {
    String[] seen = new String[1];
    if (outer.equals("none")) {
      return see(method, job);
    }
    try {
      new TransactionTemplate(manager)
          .executeWithoutResult(
              status -> {
                seen[0] = see(method, job);
                if (outer.equals("rollback")) {
                  status.setRollbackOnly();
                }
              });
    } catch (UnexpectedRollbackException e) {
      // The job has doomed the transaction that it joined.
    }
    return seen[0];
  }

  /** The jobs that ran, and after a bar those whose row is stored. */
  @PostMapping("/jobs/truth")
  String truth() throws InterruptedException {
    POOL.shutdown();
    POOL.awaitTermination(1, TimeUnit.MINUTES);
    return String.join(" ", RAN) + "|" + String.join(" ", Databases.stored("job"));
  }

  private String see(String name, Job job) {
    try {
      Object bean = beans.getBean("combinations");
      Method method = bean.getClass().getMethod(name, Job.class);
      Object result = method.invoke(bean, job);
      result = result instanceof Mono<?> mono ? mono.block() : result;
      ResponseEntity<?> answer =
          (ResponseEntity<?>)
              (result instanceof CompletableFuture<?> future ? future.join() : result);
      return answer.getStatusCode().isError()
          ? "denied"
          : answer.getBody().equals(0) ? "success" : "failure";
    } catch (InvocationTargetException | CompletionException e) {
      return e.getCause() instanceof AccessDeniedException ? "denied" : "failure";
    } catch (IllegalStateException e) {
      return "failure";
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
