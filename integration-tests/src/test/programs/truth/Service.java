package com.acme.truth;

import java.io.IOException;
import java.io.OutputStream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.TaskDecorator;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;

/**
 * Runs on Spring Boot 3 and 4 alike, until standard input ends. Its parts are the files beside it.
 */
@SpringBootApplication(proxyBeanMethods = false)
@EnableMethodSecurity(securedEnabled = true)
@EnableCaching
@EnableAsync
@EnableRetry
public class Service {
  public static void main(String[] arguments) throws IOException {
    var context =
        SpringApplication.run(
            Service.class,
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--logging.level.root=off",
            "--logging.level.org.springframework.boot=error",
            "--spring.aop.proxy-target-class=false",
            "--spring.mvc.hiddenmethod.filter.enabled=true");
    System.out.println(
        "port " + context.getEnvironment().getProperty("local.server.port") + " ready");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  /** Method security runs on the thread of an asynchronous method, and needs the user there. */
  @Bean
  TaskDecorator withUser() {
    return DelegatingSecurityContextRunnable::new;
  }

  @Bean
  CacheManager caches() {
    return new ConcurrentMapCacheManager();
  }
}
