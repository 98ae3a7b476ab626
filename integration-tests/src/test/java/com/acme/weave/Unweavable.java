package com.acme.weave;

import dev.auditknot.Audited;
import java.util.function.IntSupplier;

/** Code that is asked for and cannot be audited. */
public final class Unweavable {
  interface Task {
    @Audited
    void perform();
  }

  static class Legacy {
    public void perform() {}
  }

  static final class Adopted extends Legacy implements Task {}

  @Audited
  static native void outside();

  @Audited
  static void fine() {}

  private Unweavable() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Task lambda = () -> {};
    lambda.perform();
    new Adopted().perform();
    Object huge = Class.forName("huge.Huge").getConstructor().newInstance();
    System.out.println(((IntSupplier) huge).getAsInt());
    Class.forName("huge.Wide");
    fine();
  }
}
