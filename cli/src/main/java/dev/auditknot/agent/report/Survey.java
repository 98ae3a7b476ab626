package dev.auditknot.agent.report;

import dev.auditknot.agent.process.Product;
import dev.auditknot.agent.report.coverage.Coverage;
import dev.auditknot.agent.report.coverage.Run;
import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.gather.Period;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Block.Fact;
import dev.auditknot.agent.report.page.Document;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What both reports gather: the period, the coverage, and the services that concern the reader. */
final class Survey {
  final Coverage coverage;
  private final Request request;
  private final Set<String> tenantServices = new HashSet<>();
  private long oldestMillis = Long.MAX_VALUE;
  private long newestMillis = Long.MIN_VALUE;

  Survey(Request request) {
    this.request = request;
    coverage = new Coverage(request.scope());
  }

  /** Returns the record's run, or null in a stream that is a log of readers or of a collector. */
  @Nullable Run accept(Entry entry) {
    if (entry.isOfLog()) {
      return null;
    }
    oldestMillis = Math.min(oldestMillis, entry.millis());
    newestMillis = Math.max(newestMillis, entry.millis());
    Run run = coverage.accept(entry);
    if (!entry.isSystem() && request.scope().isOfTenant(entry)) {
      tenantServices.add(run.service);
    }
    return run;
  }

  boolean isInScope(Entry event) {
    return request.scope().holds(event.millis()) && request.scope().isOfTenant(event);
  }

  /** A service that never served the tenant may be another tenant's own. */
  boolean shows(String service) {
    return request.scope().tenant() == null || tenantServices.contains(service);
  }

  Period period() {
    return Period.of(request.scope(), oldestMillis, newestMillis, request.now().toEpochMilli());
  }

  List<Fact> about() {
    return List.of(
        new Fact("tenant", "Tenant", request.scope().tenant()),
        new Fact("since", "From (all times UTC)", Instant.ofEpochMilli(period().fromMillis())),
        new Fact("until", "Until", Instant.ofEpochMilli(period().toMillis())),
        new Fact("trail", "Trail", request.trail().toString()),
        new Fact("generated", "Made at", request.now()),
        new Fact("version", "Made by Auditknot", Product.version()));
  }

  Document.Section limits() {
    List<Block> blocks = new ArrayList<>();
    Stream.of(
            "This report presents evidence. It does not say that anyone complies with a standard or a law.",
            "The trail holds the calls that were selected for auditing, while the agent ran. Actors, addresses and times are what the application and its host said.",
            "This file is not signed. To rely on it, make it yourself from a copy of the trail, with your own copy of auditknot.jar and with anchors that the audited host could not change.")
        .map(Block.Text::new)
        .forEach(blocks::add);
    if (request.scope().tenant() != null) {
      blocks.add(
          new Block.Text(
              "Only records that name this tenant are counted; one with no tenant, as a failed login may be, is not. Services with no record of this tenant are left out. Streams, gaps and the agent's other records belong to a whole service, so their figures include its other tenants."));
    }
    return new Document.Section("limits", "Limits of this report", blocks);
  }
}
