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
              if (Arrays.stream(frames)
                  .anyMatch(
                      frame ->
                          frame
                              .getClassName()
                              .matches(
                                  "dev\\.auditknot\\.agent\\.(?!frameworks\\.reactor\\.(Carrying|Pipelines|Watching)|capture\\.Completion$).*"))) {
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
}
