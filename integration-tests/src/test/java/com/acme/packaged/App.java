package com.acme.packaged;

import dev.auditknot.Audited;

/** A small application that tests pack in several ways. It needs nothing else but the API. */
public final class App implements Runnable {
  /** Loaded after the class that implements it, so its class file must be found. */
  interface Service {
    @Audited(action = "order.place", resourceId = "order.id")
    void place(Order order);
  }

  record Order(String id) {}

  static final class Orders implements Service {
    @Override
    public void place(Order order) {}
  }

  @Override
  public void run() {
    new Orders().place(new Order("O-1"));
  }

  public static void main(String[] arguments) {
    new App().run();
  }
}
