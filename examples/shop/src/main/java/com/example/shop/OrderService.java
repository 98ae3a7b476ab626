package com.example.shop;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import dev.auditknot.ResourceId;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The agent adds the user, the request and the transaction's end to each record. */
@Service
@Transactional
class OrderService {
  private final Orders orders;

  OrderService(Orders orders) {
    this.orders = orders;
  }

  @Audited(action = "order.place", resource = "order")
  public Order place(@ResourceId String reference, @Detail int quantity) {
    return orders.save(new Order(reference, quantity));
  }

  @Audited(action = "order.cancel", resource = "order")
  public void cancel(@ResourceId String reference) {
    orders.delete(orders.findByReference(reference).orElseThrow());
  }
}
