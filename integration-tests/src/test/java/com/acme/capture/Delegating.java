package com.acme.capture;

import dev.auditknot.Audit;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import java.util.ArrayList;

/** Calls through {@code super} and {@code this}, beside calls that only look like them. */
public final class Delegating {
  public static class Store<T> {
    @Audited(action = "save")
    public void save(T item) {}

    @Audited(action = "overload")
    public void open(String name) {}

    @Audited(action = "stricter", delivery = Delivery.STRICT)
    public void erase() {}

    @Audited(action = "walk")
    public void walk(int steps) {
      Audit.current().detail("inner", steps);
      if (steps > 0) {
        walk(steps - 1);
      }
    }
  }

  public static class Names extends Store<String> {
    @Override
    public void save(String item) {
      super.save(item);
    }

    @Audited(action = "overload")
    public void open(int number) {
      open("n" + number);
    }

    @Override
    @Audited(action = "stricter", delivery = Delivery.ASYNC)
    public void erase() {
      super.erase();
    }

    @Override
    public void walk(int steps) {
      super.walk(steps);
    }
  }

  static class Base {
    @Audited(action = "base")
    Base(int depth) {
      if (depth < 0) {
        throw new IllegalArgumentException();
      }
    }
  }

  static final class Node extends Base {
    private final String name;

    @Audited(action = "node.default")
    Node() {
      this(0);
    }

    @Audited(action = "node", resourceId = "this.name")
    Node(int depth) {
      super(depth);
      name = "n" + depth;
      if (depth > 0) {
        new Node(depth - 1);
      }
    }
  }

  static final class Sized extends ArrayList<String> {
    @Audited(action = "sized")
    Sized(int capacity) {
      super(capacity);
    }
  }

  public static void main(String[] arguments) {
    Names names = new Names();
    names.save("a");
    names.open(1);
    names.erase();
    names.walk(2);
    new Node();
    new Node(2);
    attempt(() -> new Node(-1));
    attempt(() -> new Sized(-1));
    new Sized(1);
    new Base(0);
  }

  private static void attempt(Runnable construction) {
    try {
      construction.run();
    } catch (IllegalArgumentException e) {
      System.out.println("refused");
    }
  }
}
