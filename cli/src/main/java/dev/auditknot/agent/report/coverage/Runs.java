package dev.auditknot.agent.report.coverage;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.trail.format.SystemAction;
import dev.auditknot.trail.verify.StreamReport;
import dev.auditknot.trail.verify.TrailReport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Cuts each stream into runs, and hands on those of the application as they end. */
final class Runs {
  private final Map<String, Run> newest = new HashMap<>();
  private final Consumer<Run> ended;

  /** Whether it is given every record, so that a step in seq shows unread ones. */
  private final boolean seesAll;

  Runs(Consumer<Run> ended, boolean seesAll) {
    this.seesAll = seesAll;
    this.ended = ended;
  }

  /** Returns the run that the record belongs to. */
  Run accept(Entry entry) {
    Run run = newest.get(entry.ref().stream());
    if (seesAll && run != null && entry.ref().seq() != run.last.seq() + 1) {
      end(run, Run.End.UNREAD);
    } else if (run != null && entry.system() == SystemAction.START) {
      end(run, Run.End.CRASH);
    }
    if (run == null || run.end != null) {
      run = new Run(entry);
      newest.put(entry.ref().stream(), run);
    }
    run.add(entry);
    if (entry.system() == SystemAction.STOP) {
      end(run, Run.End.CLEAN_STOP);
    }
    return run;
  }

  /** Returns the last run of each broken stream. */
  List<Run> finish(TrailReport trail) {
    List<Run> broken = new ArrayList<>();
    for (StreamReport stream : trail.streams()) {
      Run run = newest.get(stream.stream());
      if (run != null && stream.broken() != null) {
        end(run, Run.End.UNREAD);
        broken.add(run);
      } else if (run != null) {
        end(run, Run.End.NO_STOP);
      }
    }
    return broken;
  }

  private void end(Run run, Run.End how) {
    if (run.end == null) {
      run.end = how;
      if (run.application) {
        ended.accept(run);
      }
    }
  }
}
