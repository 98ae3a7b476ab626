package dev.auditknot.trail.verify;

import dev.auditknot.trail.format.SegmentName;
import dev.auditknot.trail.read.LineReader;
import dev.auditknot.trail.read.MalformedTrailException;
import dev.auditknot.trail.read.RecordHead;
import dev.auditknot.trail.read.RecordScanner;
import dev.auditknot.trail.read.parallel.Input;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among the forms of a segment that is there more than once. The agent holds two while it
 * seals, and a backup that is run again keeps the plain file as far as it was written then.
 */
final class SegmentForms {
  private SegmentForms() {}

  /**
   * For forms that no key opens: the encrypted one counts if the plain one lacks its last record.
   */
  static void chooseUnread(Input input, Selection selection, Job job) throws IOException {
    List<SegmentName> forms = selection.formsOf(input);
    if (forms.size() > 1
        && forms.get(0).form() == SegmentName.Form.PLAIN
        && open(forms.get(1), selection, job).isLocked()) {
      try (Input plain = open(forms.get(0), selection, job)) {
        RecordScanner scanner = new RecordScanner();
        RecordHead last = null;
        for (LineReader lines = plain.lines(); lines.next(); ) {
          last = lines.record(scanner);
        }
        if (last == null || !last.closesSegment()) {
          input.switchTo(forms.get(1));
        }
      } catch (MalformedTrailException e) {
        // Reading the plain file will say where.
      }
    }
  }

  /** Points the input at the longest form. Returns a break unless the others are its beginning. */
  static @Nullable BrokenException choose(Input input, Selection selection, Job job)
      throws IOException {
    for (SegmentName form : selection.formsOf(input)) {
      if (form.compareTo(input.name()) <= 0) {
        continue;
      }
      try (Input chosen = open(input.name(), selection, job);
          Input other = open(form, selection, job)) {
        if (!other.isLocked() && isLonger(other, chosen)) {
          input.switchTo(form);
        }
      } catch (BrokenException e) {
        return e;
      } catch (MalformedTrailException e) {
        // A form that was copied or written only in part hides nothing. If it is the chosen one,
        // reading it will tell.
      }
    }
    return null;
  }

  private static boolean isLonger(Input other, Input chosen) throws BrokenException, IOException {
    LineReader theirs = other.lines();
    LineReader ours = chosen.lines();
    RecordScanner scanner = new RecordScanner();
    while (theirs.next()) {
      if (!ours.next()) {
        return true;
      } else if (!Arrays.equals(
              ours.bytes(),
              ours.start(),
              ours.start() + ours.length(),
              theirs.bytes(),
              theirs.start(),
              theirs.start() + theirs.length())
          && !RecordHead.isSameRecord(ours.record(scanner), theirs.record(scanner))) {
        throw new Place(chosen.file(), ours.lineNumber())
            .broken(
                Break.Kind.RECORD,
                0,
                "this line is another in "
                    + other.name().fileName()
                    + ", which is the same segment: one of them was changed, or "
                    + Chain.CLONED);
      }
    }
    return false;
  }

  private static Input open(SegmentName form, Selection selection, Job job) {
    return job.segment(selection.directory(), form);
  }
}
