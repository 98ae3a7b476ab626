package dev.auditknot.agent.writer;

import dev.auditknot.agent.event.Event;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.format.RecordBody;
import dev.auditknot.trail.format.SystemRecord;
import dev.auditknot.trail.write.StreamWriter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The records that the writer has in hand. Each stays here until it is written, so a failure at any
 * point neither loses nor repeats one. The writer's thread owns it.
 */
final class Batch {
  private static final int MAX_EVENTS = 1024;

  /** So that one record which always ends in an {@link Error} cannot stop the trail. */
  private static final int MAX_ATTEMPTS = 5;

  /** A record that is written and not yet synced, and is worth writing again if it is lost. */
  private record Unsynced(long seq, RecordBody body) {}

  /** The outcome of a refused strict call: an event that did not come through the ring. */
  private record Refusal(Event event) implements RecordBody {
    @Override
    public long timestampMillis() {
      return event.timestampMillis();
    }

    @Override
    public void writeFields(JsonBuffer out) {
      event.writeFields(out);
    }
  }

  private final Inbox inbox;
  private final EventPositions positions = new EventPositions();

  // Made with room, so that running out of heap cannot come between taking a record and keeping it.
  private final List<RecordBody> bodies = new ArrayList<>(MAX_EVENTS + 1);
  private final Deque<Unsynced> unsynced = new ArrayDeque<>(MAX_EVENTS);
  private long[] seqs = new long[MAX_EVENTS];

  /** How many of the bodies were appended, and have their seq. */
  private int appended;

  /** How many of those are in the books. A field, so that settling can go on where it failed. */
  private int booked;

  private int waitingCallers;
  private @Nullable RecordBody suspect;
  private int attempts;

  Batch(Inbox inbox) {
    this.inbox = inbox;
  }

  boolean isEmpty() {
    return bodies.isEmpty();
  }

  /** How many callers wait for the next sync. */
  int waitingCallers() {
    return waitingCallers;
  }

  void add(SystemRecord record) {
    bodies.add(record);
  }

  /** Takes what is queued, up to the size of a batch. */
  void fill() {
    while (bodies.size() < MAX_EVENTS) {
      Event event = inbox.ring.poll();
      // Looked at after the event, so that a class's weave record comes before its first call.
      for (SystemRecord note; bodies.size() < MAX_EVENTS && (note = inbox.notes.poll()) != null; ) {
        bodies.add(note);
      }
      if (event == null) {
        break;
      }
      bodies.add(event);
    }
    inbox.inHand = countEvents();
  }

  /** Appends and writes all. After an exception, repair the stream and {@link #settle}. */
  void writeTo(StreamWriter stream) throws IOException {
    if (seqs.length < bodies.size()) {
      seqs = new long[bodies.size()];
    }
    long writtenSeq = stream.writtenSeq();
    while (appended < bodies.size()) {
      // One batch can fill many segments.
      if (stream.writtenSeq() != writtenSeq) {
        writtenSeq = stream.writtenSeq();
        inbox.writerState.stepped();
      }
      RecordBody body = bodies.get(appended);
      try {
        seqs[appended] = isMarker(body) ? seqBefore(stream) : stream.append(body);
      } catch (OutOfMemoryError e) {
        // No fault of this record.
        throw e;
      } catch (RuntimeException | Error e) {
        blame(body);
        throw e;
      }
      appended++;
    }
    stream.flush();
    settle(stream.writtenSeq(), Gap.Reason.SYNC_FAILED);
  }

  /** Brings the books in line with a stream whose last written record has this seq. */
  void settle(long writtenSeq, Gap.Reason ifTakenBack) {
    while (booked < appended && seqs[booked] <= writtenSeq) {
      book(bodies.get(booked), seqs[booked]);
      booked++;
    }
    bodies.subList(0, booked).clear();
    booked = 0;
    appended = 0;
    takeBackAfter(writtenSeq, ifTakenBack);
    inbox.written = positions.events();
    inbox.inHand = countEvents();
  }

  /**
   * Lets the callers go whose records are synced.
   *
   * @param trusted see {@link SyncTicket#complete}
   */
  void synced(long syncedSeq, long segmentFirstSeq, boolean trusted) {
    while (!unsynced.isEmpty() && unsynced.getFirst().seq() <= syncedSeq) {
      Unsynced record = unsynced.removeFirst();
      if (record.body() instanceof SyncTicket ticket) {
        waitingCallers--;
        Event refusal = ticket.complete(record.seq(), trusted);
        if (refusal != null) {
          bodies.add(new Refusal(refusal));
        }
      }
    }
    positions.forgetBelow(segmentFirstSeq);
  }

  /** Counts as dropped the events in hand and in the ring, which cannot be written. */
  void dropEvents(Gap.Reason reason) {
    long until = inbox.ring.offered();
    for (Event event; inbox.ring.polled() < until && (event = inbox.ring.poll()) != null; ) {
      bodies.add(event);
    }
    List<RecordBody> notes = new ArrayList<>();
    for (RecordBody body : bodies) {
      if (body instanceof SystemRecord) {
        notes.add(body);
      } else {
        drop(body, reason);
      }
    }
    bodies.clear();
    bodies.addAll(notes);
    inbox.inHand = 0;
  }

  private long seqBefore(StreamWriter stream) {
    return appended > 0 ? seqs[appended - 1] : stream.writtenSeq();
  }

  private void book(RecordBody body, long seq) {
    Unsynced kept =
        body instanceof SyncTicket || body instanceof SystemRecord ? new Unsynced(seq, body) : null;
    if (isEvent(body)) {
      positions.add(seq, body.timestampMillis());
    }
    if (kept != null) {
      unsynced.addLast(kept);
    }
    if (body instanceof SyncTicket) {
      waitingCallers++;
    }
    if (body instanceof Event event) {
      inbox.ring.release(event);
    }
  }

  private void takeBackAfter(long seq, Gap.Reason reason) {
    while (!unsynced.isEmpty() && unsynced.getLast().seq() > seq) {
      RecordBody body = unsynced.removeLast().body();
      if (body instanceof SyncTicket ticket) {
        waitingCallers--;
        ticket.fail();
      } else {
        bodies.add(0, body);
      }
    }
    Gap gap = positions.takeBackAfter(seq, reason);
    if (gap.count() > 0) {
      inbox.losses.add(gap);
      // A flush that is still in hand was queued behind what is now lost.
      for (RecordBody body : bodies) {
        if (body instanceof SyncTicket marker && !marker.hasEvent()) {
          marker.fail();
        }
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // The same record, and not an equal one.
  private void blame(RecordBody body) {
    attempts = body == suspect ? attempts + 1 : 1;
    suspect = body;
    if (attempts == MAX_ATTEMPTS) {
      suspect = null;
      drop(bodies.remove(appended), Gap.Reason.CAPTURE_FAILED);
    }
  }

  private void drop(RecordBody body, Gap.Reason reason) {
    if (isEvent(body)) {
      inbox.losses.add(reason, body.timestampMillis());
    }
    if (body instanceof SyncTicket ticket) {
      ticket.fail();
    }
    if (body instanceof Event event) {
      inbox.ring.release(event);
    }
  }

  private int countEvents() {
    int count = 0;
    for (int i = 0; i < bodies.size(); i++) {
      count += isEvent(bodies.get(i)) ? 1 : 0;
    }
    return count;
  }

  private static boolean isEvent(RecordBody body) {
    return !(body instanceof SystemRecord) && !isMarker(body);
  }

  private static boolean isMarker(RecordBody body) {
    return body instanceof SyncTicket ticket && !ticket.hasEvent();
  }
}
