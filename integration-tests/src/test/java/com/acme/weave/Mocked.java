package com.acme.weave;

import dev.auditknot.Audited;
import dev.auditknot.Detail;
import org.mockito.Mockito;

/** Calls one audited method before and after Mockito has changed its class. */
public final class Mocked {
  public static final class Teller {
    @Audited
    public String pay(@Detail String via) {
      return via;
    }
  }

  private Mocked() {}

  public static void main(String[] arguments) {
    Teller real = new Teller();
    real.pay("before");
    Teller spy = Mockito.spy(real);
    spy.pay("spy");
    Mockito.verify(spy).pay("spy");
    Mockito.mock(Teller.class).pay("answered by a mock");
    real.pay("after");
  }
}
