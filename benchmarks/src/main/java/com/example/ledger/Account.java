package com.example.ledger;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.envers.Audited;

/** A row with six columns, of which a booking changes two. */
@Entity
@Audited
public class Account {
  @Id long id;
  String holder = "Alice Andersen";
  String city = "Oslo";
  String currency = "NOK";
  String reference = "";
  long cents;

  protected Account() {}

  public Account(long id) {
    this.id = id;
  }

  public void book(long amount) {
    cents += amount;
    reference = "booking " + amount;
  }
}
