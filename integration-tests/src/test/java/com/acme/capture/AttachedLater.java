package com.acme.capture;

import com.sun.tools.attach.VirtualMachine;
import dev.auditknot.Audit;
import dev.auditknot.AuditScope;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Uses the facade, and only then loads the agent whose jar it is given. */
public final class AttachedLater {
  public static void main(String[] arguments) throws Exception {
    ExecutorService pool = Audit.propagating(Executors.newSingleThreadExecutor());
    Audit.event("early").record();
    VirtualMachine self = VirtualMachine.attach(Long.toString(ProcessHandle.current().pid()));
    self.loadAgent(arguments[0]);
    self.detach();
    try (AuditScope scope = Audit.scope().actor("user", "alice").open()) {
      pool.submit(() -> Audit.event("late").record()).get();
    }
    pool.shutdown();
  }
}
