package com.acme.weave;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import java.io.IOException;
import java.lang.reflect.Member;
import java.util.stream.Stream;

/** Prints what an application can observe of its audited methods. */
public final class Observed {
  private static int deepCalls;

  @Audited
  static String mixed(@Detail byte a, @Detail long b, char c, @Detail double d, int[] e) {
    b++;
    return a + " " + b + c + d + e.length;
  }

  @Audited
  static int withFinally(int value) {
    try {
      return 10 / value;
    } catch (ArithmeticException e) {
      return -1;
    } finally {
      System.out.println("finally");
    }
  }

  @Audited
  static void checked() throws IOException {
    throw new IOException("disk");
  }

  @Audited
  static int length(String text) {
    return text.length();
  }

  @Audited
  static Object same(Object value) {
    return value;
  }

  @Audited
  static void recurse() {
    deepCalls++;
    recurse();
  }

  private Observed() {}

  public static void main(String[] arguments) throws InterruptedException {
    System.out.println(mixed((byte) 1, 2, 'c', 0.5, new int[3]));
    System.out.println(
        withFinally(0) + " " + withFinally(5) + " " + (same(arguments) == arguments));
    try {
      checked();
    } catch (IOException e) {
      e.printStackTrace(System.out);
    }
    try {
      length(null);
    } catch (NullPointerException e) {
      e.printStackTrace(System.out);
    }
    Stream.<Member[]>of(Observed.class.getDeclaredMethods(), Observed.class.getDeclaredFields())
        .flatMap(Stream::of)
        .map(Object::toString)
        .sorted()
        .forEach(System.out::println);
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.contains("bytebuddy"))
        .forEach(System.out::println);
    if (arguments.length > 0) {
      overflow();
    }
  }

  private static void overflow() throws InterruptedException {
    Runnable task =
        () -> {
          try {
            recurse();
          } catch (StackOverflowError e) {
            System.out.println("calls=" + deepCalls);
          }
        };
    Thread small = new Thread(null, task, "small", 256 * 1024);
    small.start();
    small.join();
  }
}
