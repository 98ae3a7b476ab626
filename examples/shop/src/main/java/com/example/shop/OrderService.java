package com.example.shop;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import dev.auditknot.ResourceId;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.server.ResponseStatusException;

/**
 * Changes of rows are recorded with no annotation. {@code @Audited} names a business action too.
 */
@Service
@Transactional
class OrderService {
  private static final int STOCK = 100;

  private final Orders orders;

  OrderService(Orders orders) {
    this.orders = orders;
  }

  @Audited(action = "order.place", resource = "order")
  public Order place(@ResourceId String reference, @Detail int quantity) {
    return orders.save(new Order(reference, quantity));
  }

  public Order resize(String reference, int quantity) {
    Order order = orders.findByReference(reference).orElseThrow();
    order.setQuantity(quantity);
    if (orders.totalQuantity() > STOCK) {
      throw new ResponseStatusException(HttpStatus.CONFLICT, "out of stock");
    }
    return order;
  }

  public int ship() {
    return orders.shipAll();
  }

  @Audited(action = "order.cancel", resource = "order")
  public void cancel(@ResourceId String reference) {
    orders.delete(orders.findByReference(reference).orElseThrow());
  }
}
