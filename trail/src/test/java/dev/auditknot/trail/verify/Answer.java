package dev.auditknot.trail.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.trail.query.Filter;
import dev.auditknot.trail.query.Trail;
import dev.auditknot.trail.query.TrailRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a query gave. */
record Answer(List<TrailRecord> records, TrailReport report) {
  static Answer to(Trail trail, Filter filter) throws IOException {
    List<TrailRecord> records = new ArrayList<>();
    return new Answer(records, trail.query(filter, records::add));
  }

  static Answer to(Path path, Filter filter) throws IOException {
    return to(Trail.at(path), filter);
  }

  /** Of a trail that must be intact. */
  List<Long> seqs() {
    assertThat(report.intact()).as("%s", report).isTrue();
    return records.stream().map(TrailRecord::seq).toList();
  }

  StreamReport stream() {
    return report.streams().get(0);
  }
}
