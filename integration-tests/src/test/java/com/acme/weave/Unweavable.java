package com.acme.weave;

import dev.auditknot.Audited;
import java.io.IOException;
import java.io.InputStream;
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

  /** Defines classes from bytes, and hands out no class files. */
  static final class Secretive extends ClassLoader {
    Secretive() {
      super(null);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      try (InputStream in = getSystemResourceAsStream(name.replace('.', '/') + ".class")) {
        byte[] bytes = in.readAllBytes();
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  private Unweavable() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Task lambda = () -> {};
    lambda.perform();
    new Adopted().perform();
    Object huge = Class.forName("huge.Huge").getConstructor().newInstance();
    System.out.println(((IntSupplier) huge).getAsInt());
    Class.forName("huge.Wide");
    new Secretive().loadClass("com.acme.packaged.App$Orders");
    fine();
  }
}
