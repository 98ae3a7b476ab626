package com.acme.load;

/** Writes until it is killed, and prints each durable call once that has returned. */
public final class Busy {
  private Busy() {}

  public static void main(String[] arguments) {
    for (int t = 0; t < 3; t++) {
      String name = arguments[0] + "-" + t;
      new Thread(() -> work(name)).start();
    }
  }

  private static void work(String name) {
    for (long n = 0; true; n++) {
      for (int i = 0; i < 20; i++) {
        Worker.async("noise", i, "");
      }
      Worker.durable(name, n);
      System.out.print(name + " " + n + "\n");
    }
  }
}
