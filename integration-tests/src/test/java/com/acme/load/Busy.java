package com.acme.load;

import java.io.IOException;

/**
 * Writes until it is killed or its input ends, and prints each durable call once that has returned.
 * A strict call that is refused ends its thread with a stack trace.
 */
public final class Busy {
  public static final int CALLS_A_LINE = 21;

  private static volatile boolean ending;

  private Busy() {}

  public static void main(String[] arguments) throws IOException {
    for (int t = 0; t < 3; t++) {
      String name = arguments[0] + "-" + t;
      new Thread(() -> work(name)).start();
    }
    System.in.readAllBytes();
    ending = true;
  }

  private static void work(String name) {
    for (long n = 0; n == 0 || !ending; n++) {
      Worker.strict();
      for (int i = 1; i < CALLS_A_LINE; i++) {
        Worker.async("noise", i, "");
      }
      Worker.durable(name, n);
      System.out.print(name + " " + n + "\n");
    }
  }
}
