package com.acme.weave;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import java.util.List;

/** Constructors that return, and that throw at each point where one can. */
public final class Constructors {
  static class Plain {
    Plain(String at) {
      fail(at, "super");
    }
  }

  static final class Account extends Plain {
    final String id;

    @Audited(resourceId = "result.id")
    Account(long unused, @Detail String at) {
      super(at.isEmpty() ? new String("none") : fail(at, "before"));
      try {
        fail(at, "caught");
      } catch (IllegalStateException e) {
        System.out.println("handled by the constructor");
      }
      id = "A-" + fail(at, "body");
    }
  }

  static final class Chained {
    @Audited(action = "chained.outer")
    Chained() {
      this("body");
    }

    @Audited(action = "chained.inner")
    Chained(String at) {
      fail(at, "body");
    }
  }

  final class Inner {
    @Audited
    Inner(int unused, @Detail String label) {}
  }

  enum Level {
    HIGH("high");

    @Audited
    Level(@Detail String label) {}
  }

  static String fail(String at, String here) {
    if (at.equals(here)) {
      throw new IllegalStateException(at);
    }
    return at;
  }

  @Audited
  static void attempt(Runnable construction) {
    try {
      construction.run();
    } catch (IllegalStateException e) {
      e.printStackTrace(System.out);
    }
  }

  public static void main(String[] arguments) {
    for (String at : List.of("", "before", "super", "caught", "body")) {
      attempt(() -> new Account(0, at));
    }
    attempt(Chained::new);
    new Constructors().new Inner(0, "inner");
    Level.values();
  }
}
