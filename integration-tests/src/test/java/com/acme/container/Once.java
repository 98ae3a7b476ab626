package com.acme.container;

import dev.auditknot.Audited;

/** One audited call, and no library. */
public final class Once {
  private Once() {}

  @Audited
  static void work() {}

  public static void main(String[] arguments) {
    work();
  }
}
