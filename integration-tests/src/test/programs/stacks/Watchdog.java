package com.acme;

import java.util.Arrays;
import org.springframework.context.annotation.Configuration;
import reactor.blockhound.BlockHound;

/** Prints each blocking call that the agent makes on a thread that must not block. */
@Configuration(proxyBeanMethods = false)
public class Watchdog {
  static {
    BlockHound.builder()
        .loadIntegrations()
        .blockingMethodCallback(
            method -> {
              StackTraceElement[] frames = new Throwable().getStackTrace();
              if (!handsOver(frames) && Arrays.stream(frames).anyMatch(Watchdog::isOurs)) {
                System.out.println(
                    "blocked in "
                        + method
                        + " "
                        + Arrays.stream(frames)
                            .filter(frame -> !frame.getClassName().startsWith("java."))
                            .skip(3)
                            .limit(9)
                            .toList());
              }
            })
        .install();
  }

  /** The agent's frames, but for those that only pass a signal on. */
  private static boolean isOurs(StackTraceElement frame) {
    return (frame.getClassName() + "." + frame.getMethodName())
        .matches(
            "dev\\.auditknot\\.agent\\.(?!frameworks\\.reactor\\.(Carrying|Pipelines|Watching)"
                + "|capture\\.(Completion\\.|Waits\\.record$)).*");
  }

  /** Threads that hand a delivery to another at the same moment share a pool's short lock. */
  private static boolean handsOver(StackTraceElement[] frames) {
    return Arrays.stream(frames)
        .filter(frame -> frame.getClassName().startsWith("dev.auditknot."))
        .limit(1)
        .anyMatch(
            frame ->
                frame.getClassName().endsWith(".Waits") && frame.getMethodName().equals("deliver"));
  }
}
