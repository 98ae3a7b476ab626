package com.acme;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.transaction.UserTransaction;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;

/** The contract's service on WildFly. */
@Path("/")
@RequestScoped
public class OnWildFly extends Resources {
  @ApplicationPath("/")
  public static class Api extends Application {}

  @Inject Notes notes;
  @Inject UserTransaction transaction;

  @POST
  @Path("later")
  public void later() {
    notes.createLater();
  }

  @POST
  @Path("later/refused")
  public void refusedLater() {
    notes.deleteLater();
  }

  @Override
  protected Store store() {
    return new Store() {
      @Override
      public void create(String id) {
        notes.create(id);
      }

      @Override
      public void undo(String id) {
        try {
          transaction.begin();
          notes.create(id);
          transaction.rollback();
        } catch (Exception e) {
          throw new IllegalStateException(e);
        }
      }

      @Override
      public void delete() {
        notes.delete();
      }

      @Override
      public void fail() {
        notes.fail();
      }

      @Override
      public String rows() {
        return notes.rows();
      }
    };
  }
}
