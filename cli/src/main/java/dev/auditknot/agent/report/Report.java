package dev.auditknot.agent.report;

import dev.auditknot.agent.report.page.Document;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.verify.TrailReport;
import java.util.function.Consumer;

/** Gathers a report from one reading of a trail. One thread owns it. */
public sealed interface Report extends Consumer<TrailRecord> permits Soc2Report, GdprReport {
  /** Takes every record of the trail: streams merged by time, each in its own order. */
  @Override
  void accept(TrailRecord record);

  /** Call it once, after the last record. */
  Document finish(TrailReport trail);

  /** Whether the finished report has no record of the application. */
  boolean isEmpty();
}
