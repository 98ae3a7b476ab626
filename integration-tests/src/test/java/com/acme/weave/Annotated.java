package com.acme.weave;

import dev.auditknot.ActorId;
import dev.auditknot.Audited;
import dev.auditknot.Detail;
import dev.auditknot.NotAudited;
import dev.auditknot.Redaction;
import dev.auditknot.ResourceId;
import dev.auditknot.TenantId;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Calls methods that are selected by annotations, in each place where one can stand. */
public final class Annotated {
  interface Store<T> {
    @Audited(action = "store.save", resource = "item", details = "again=item")
    T save(@ResourceId T item, @Detail int copies);
  }

  interface TextStore extends Store<String> {}

  static class BaseStore implements TextStore {
    @Override
    public String save(String renamed, int count) {
      return renamed;
    }
  }

  static final class CachingStore extends BaseStore {
    @Override
    public String save(String text, int count) {
      return super.save(text, count);
    }

    public String save(String overload) {
      return overload;
    }
  }

  interface Greeter {
    @Audited
    default void greetHTTPClient() {}
  }

  static final class Kinds implements Greeter {
    void callAll() {
      this.viaThis();
      hidden();
      shared();
      sealed();
      greetHTTPClient();
    }

    @Audited
    public void viaThis() {}

    @Audited
    private void hidden() {}

    @Audited
    static void shared() {}

    @Audited
    final synchronized void sealed() {}
  }

  @Audited(resource = "ledger")
  static class Ledger {
    public void post() {}

    @Audited(action = "ledger.wipe")
    void clear() {}

    @NotAudited
    public void peek() {}

    void internal() {}

    @Override
    public String toString() {
      return "ledger";
    }
  }

  static final class SubLedger extends Ledger {
    public void close() {}

    @Override
    public void peek() {}
  }

  @Audited
  interface Port {
    void send();
  }

  static final class Adapter implements Port {
    @Override
    public void send() {}

    public void configure() {}
  }

  @Audited(resource = "admin")
  @Retention(RetentionPolicy.RUNTIME)
  @interface AdminAction {}

  /** With the default retention, which reflection would not see. */
  @AdminAction
  @interface Dangerous {}

  static class Cards {
    @Audited
    void charge(
        @ActorId String user, @TenantId long tenant, double ignored, @Detail("card") String card) {
      card = "changed";
    }
  }

  static final class MaskedCards extends Cards {
    @Override
    void charge(
        String user, long tenant, double ignored, @Detail(redact = Redaction.MASK) String number) {}
  }

  @Dangerous
  static void dropAll() {}

  @Audited(details = {"total=result", "lost=nothing.here", "nameless"})
  static long add(@Detail long a, long b) {
    return a + b;
  }

  private Annotated() {}

  public static void main(String[] arguments) {
    Store<String> store = new CachingStore();
    store.save("a", 2);
    new CachingStore().save("not audited");
    new Kinds().callAll();
    Ledger ledger = new Ledger();
    ledger.post();
    ledger.clear();
    ledger.peek();
    ledger.internal();
    ledger.toString();
    new SubLedger().close();
    new SubLedger().peek();
    new Adapter().send();
    new Adapter().configure();
    dropAll();
    new Cards().charge("alice", 7, 0.5, "1234");
    new MaskedCards().charge("bob", 8, 0.5, "4111111111111111");
    add(1, 2);
  }
}
