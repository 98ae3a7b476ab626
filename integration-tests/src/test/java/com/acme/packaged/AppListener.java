package com.acme.packaged;

import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;

/** Runs the application when its WAR is deployed. */
public final class AppListener implements ServletContextListener {
  @Override
  public void contextInitialized(ServletContextEvent event) {
    new App().run();
  }
}
