package com.acme.boot;

import dev.auditknot.ActorId;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import dev.auditknot.Detail;
import java.util.concurrent.CompletableFuture;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The audited calls. */
@Service
public class Work {
  @Audited(action = "work")
  public String plain(@Detail String name) {
    return name;
  }

  @Audited(action = "work")
  public void onBehalfOf(@ActorId String user, @Detail String name) {}

  @Audited(action = "work")
  @Transactional
  public void transactional(@Detail String name, Runnable body) {
    body.run();
  }

  @Audited(action = "work")
  public void around(@Detail String name, Runnable body) {
    body.run();
  }

  @Audited(action = "work")
  public CompletableFuture<String> future(@Detail String name, CompletableFuture<String> result) {
    return result;
  }

  @Audited(action = "work", delivery = Delivery.STRICT)
  public void strict(@Detail String name) {}

  @PreAuthorize("hasRole('ADMIN')")
  public void forAdmins() {}
}
