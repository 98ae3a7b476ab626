package com.example.shop;

import java.util.NoSuchElementException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class OrderController {
  private static final String ORDER = "/orders/{reference}";

  private final OrderService service;
  private final Orders orders;

  OrderController(OrderService service, Orders orders) {
    this.service = service;
    this.orders = orders;
  }

  @GetMapping(ORDER)
  Order show(@PathVariable String reference) {
    return orders.findByReference(reference).orElseThrow();
  }

  @PutMapping(ORDER)
  @ResponseStatus(HttpStatus.CREATED)
  Order place(@PathVariable String reference, @RequestParam int quantity) {
    return service.place(reference, quantity);
  }

  @PatchMapping(ORDER)
  Order resize(@PathVariable String reference, @RequestParam int quantity) {
    return service.resize(reference, quantity);
  }

  @PostMapping("/shipments")
  int ship() {
    return service.ship();
  }

  @DeleteMapping(ORDER)
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void cancel(@PathVariable String reference) {
    service.cancel(reference);
  }

  @ExceptionHandler(DataIntegrityViolationException.class)
  @ResponseStatus(HttpStatus.CONFLICT)
  void taken() {}

  @ExceptionHandler(NoSuchElementException.class)
  @ResponseStatus(HttpStatus.NOT_FOUND)
  void unknown() {}
}
