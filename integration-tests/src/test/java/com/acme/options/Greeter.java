package com.acme.options;

/** Has four methods, so that each source of options can include another. */
public final class Greeter {
  public static void main(String[] arguments) {
    System.out.println("main ran");
    file();
    environment();
    property();
    argument();
  }

  static void file() {}

  static void environment() {}

  static void property() {}

  static void argument() {}
}
