package com.example.shop;

import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface Orders extends JpaRepository<Order, Long> {
  Optional<Order> findByReference(String reference);

  @Query("select sum(o.quantity) from Order o")
  long totalQuantity();

  /** One statement, which loads no entity. */
  @Modifying
  @Query("update Order o set o.status = 'shipped' where o.status = 'open'")
  int shipAll();
}
