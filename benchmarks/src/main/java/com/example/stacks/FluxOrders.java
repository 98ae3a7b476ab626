package com.example.stacks;

import java.io.IOException;
import java.io.OutputStream;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.config.EnableWebFlux;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;

/** A WebFlux service that does no work of its own, so that all of the agent's cost shows. */
@RestController
@EnableWebFlux
public class FluxOrders {
  /** Prints its port, and serves until its input ends. */
  public static void main(String[] arguments) throws IOException {
    var handler =
        WebHttpHandlerBuilder.applicationContext(
                new AnnotationConfigApplicationContext(FluxOrders.class))
            .build();
    int port =
        HttpServer.create()
            .host("127.0.0.1")
            .port(0)
            .handle(new ReactorHttpHandlerAdapter(handler))
            .bindNow()
            .port();
    System.out.println("port " + port);
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  @GetMapping("/orders/{id}")
  public Mono<String> read(@PathVariable("id") String id) {
    return Mono.just(id).map("order "::concat);
  }
}
