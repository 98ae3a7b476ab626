package com.acme.report;

import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;

/** Makes two strict calls, and dies in the second if told to; or fills a segment. */
public final class Shop {
  public static final int MANY = 400;

  public static void main(String[] arguments) throws Exception {
    if (List.of(arguments).contains("busy")) {
      browseUntilEncrypted();
    } else {
      new Shop().buy("alice", false);
      new Shop().buy("bob", List.of(arguments).contains("die"));
    }
  }

  @Audited(delivery = Delivery.STRICT)
  public void buy(@ActorId String user, boolean die) {
    if (die) {
      Runtime.getRuntime().halt(9);
    }
  }

  private static void browseUntilEncrypted() throws Exception {
    for (int i = 0; i < MANY; i++) {
      Audit.event("shop.browse").record();
    }
    Audit.flush();
    while (!firstSegmentIsEncrypted()) {
      Thread.sleep(10);
    }
  }

  private static boolean firstSegmentIsEncrypted() {
    return Stream.of(new File("audit").listFiles(File::isDirectory))
        .flatMap(stream -> Stream.of(stream.list()))
        .filter(name -> name.startsWith("0000000000000001."))
        .allMatch(name -> name.contains(".age"));
  }
}
