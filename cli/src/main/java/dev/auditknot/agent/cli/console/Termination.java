package dev.auditknot.agent.cli.console;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Lets a command finish its work after SIGTERM or Ctrl-C, and choose the exit status itself. */
public final class Termination {
  private volatile boolean requested;

  public boolean isRequested() {
    return requested;
  }

  /** The work must flush what it prints, and end soon after {@link #isRequested}. */
  public int around(Callable<Integer> work, PrintWriter err) {
    CompletableFuture<Integer> ended = new CompletableFuture<>();
    Thread hook =
        new Thread(
            () -> {
              requested = true;
              Runtime.getRuntime().halt(ended.join());
            });
    Runtime.getRuntime().addShutdownHook(hook);
    int status = ExitStatus.UNUSABLE;
    try {
      status = work.call();
    } catch (Exception | Error e) {
      Failures.failed(e, err);
    } finally {
      ended.complete(status);
    }
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The hook is running, and ends the process.
    }
    return status;
  }
}
