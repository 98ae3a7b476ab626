package com.acme.till;

import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.verify.TrailReport;
import java.io.IOException;
import java.nio.file.Path;

/** Reads the till's trail through the library. */
public final class Review {
  public static void main(String[] arguments) throws IOException {
    Trail trail = Trail.at(Path.of("audit"));
    trail.query(
        Filter.ALL.actor("alice"),
        record -> System.out.println(record.action() + " " + record.text("detail.cents")));
    TrailReport report = trail.verify();
    System.out.println("complete " + report.complete());
  }
}
