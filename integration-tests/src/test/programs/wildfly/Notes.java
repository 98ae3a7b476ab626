package com.acme;

import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.Stateless;

/** Calls reach it through Weld's proxy and then WildFly's view. */
@Stateless
@PermitAll
public class Notes {
  public void create() {}

  @RolesAllowed("admin")
  public void delete() {}

  @Asynchronous
  public void createLater() {}
}
