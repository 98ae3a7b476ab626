package com.acme.rules.quiet;

import dev.auditknot.Audited;

/** In a package whose auditing is turned off. */
public final class Vault {
  @Audited
  public void count() {}

  public void open() {}
}
