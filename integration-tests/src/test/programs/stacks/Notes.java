package com.acme;

import dev.auditknot.Audited;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;

/** Calls reach it through Weld's proxy and then WildFly's view. */
@Stateless
@PermitAll
public class Notes {
  @Entity(name = "Note")
  public static class Note {
    @Id String id;
    String text = "hello";
  }

  @PersistenceContext EntityManager entities;

  @Audited(action = "note.create")
  public void create(String id) {
    Note note = new Note();
    note.id = id;
    entities.persist(note);
    entities.flush();
  }

  @RolesAllowed("admin")
  @Audited(action = "note.delete")
  public void delete() {}

  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  @Audited(action = "note.break")
  public void fail() {
    throw new IllegalStateException();
  }

  @Asynchronous
  @Audited(action = "note.create_later")
  public void createLater() {}

  @Asynchronous
  @RolesAllowed("admin")
  @Audited(action = "note.delete_later")
  public void deleteLater() {}

  public String rows() {
    return String.join(
        ",", entities.createQuery("select n.id from Note n", String.class).getResultList());
  }
}
