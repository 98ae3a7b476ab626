package com.example.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** The database refuses a second order with the same reference, but only when it is committed. */
@Entity
@Table(name = "orders")
class Order {
  @Id @GeneratedValue private long id;

  @Column(unique = true)
  private String reference = "";

  private int quantity;

  private String status = "open";

  protected Order() {}

  Order(String reference, int quantity) {
    this.reference = reference;
    this.quantity = quantity;
  }

  void setQuantity(int quantity) {
    this.quantity = quantity;
  }

  public String getStatus() {
    return status;
  }

  public long getId() {
    return id;
  }

  public String getReference() {
    return reference;
  }

  public int getQuantity() {
    return quantity;
  }
}
