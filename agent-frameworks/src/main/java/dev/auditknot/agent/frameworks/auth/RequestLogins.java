package dev.auditknot.agent.frameworks.auth;

import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Origin;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Ending;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@code auth} records of one request. They wait until the request has found its handler: then
 * they get the same route as its other records, and no filter is left to overturn a login. The
 * request's thread uses it, and the thread that ends the JVM.
 */
public final class RequestLogins {
  /**
   * @param accepted set if the event is that of an accepted login
   */
  record Entry(CallEvent event, @Nullable Attempt accepted) {}

  private final AuthRecords records;
  private final AuthRequest request;
  private final List<Entry> waiting = new ArrayList<>(0);

  @SuppressWarnings("UnnecessaryLambda") // The recorder knows it by its identity.
  private final Runnable atExit = () -> write(null);

  private boolean routed;
  private boolean anyLogin;
  private @Nullable Throwable lastDenial;

  /** The latest login, if it was accepted. */
  private @Nullable Attempt accepted;

  private boolean refused;

  RequestLogins(AuthRecords records, AuthRequest request) {
    this.records = records;
    this.request = request;
  }

  /** The request has its route, or will get none. */
  public void release() {
    if (!routed) {
      if (isUnreported()) {
        acceptUnreported(records.contexts.current().actor());
      }
      write(waiting.isEmpty() ? null : request.context().origin());
    }
  }

  /**
   * The request has been answered. Credentials of which no framework has told are judged by that.
   *
   * @param actor who the request was served for
   */
  public void end(Supplier<@Nullable Actor> actor, boolean unauthenticated) {
    Attempt offered = records.areOn && !anyLogin ? request.offered() : null;
    Actor known = offered == null ? null : actor.get();
    if (known != null && isUnreported()) {
      acceptUnreported(known);
    } else if (offered != null && known == null && unauthenticated) {
      records.refuse(request, offered, Ending.UNAUTHENTICATED);
    }
    write(waiting.isEmpty() ? null : request.context().origin());
  }

  /** Who has logged in with this request, if anybody. */
  public @Nullable Actor user() {
    return accepted == null ? null : accepted.proven();
  }

  /** One exception may pass several hooks, each on another thread. */
  synchronized boolean isNewDenial(@Nullable Throwable denial) {
    boolean isNew = denial == null || denial != lastDenial;
    lastDenial = denial;
    return isNew;
  }

  boolean wasRefused() {
    return refused;
  }

  /**
   * Takes back the latest login if it was accepted, and gives it. Its record goes if it still
   * waits.
   */
  synchronized @Nullable Attempt takeBack() {
    Attempt taken = accepted;
    accepted = null;
    waiting.removeIf(entry -> taken != null && taken.equals(entry.accepted));
    return taken;
  }

  /** A manager and then its filter may both tell of one login. */
  void addLogin(CallEvent event, Attempt attempt) {
    if (!routed
        && accepted != null
        && attempt.proven() != null
        && Objects.equals(accepted.name(), attempt.name())) {
      takeBack();
    }
    anyLogin = true;
    refused = attempt.proven() == null;
    accepted = refused ? null : attempt;
    add(new Entry(event, accepted));
  }

  void add(Entry entry) {
    synchronized (this) {
      if (!routed) {
        waiting.add(entry);
        records.recorder.holdUntilExit(atExit);
        return;
      }
    }
    records.write(entry);
  }

  private boolean isUnreported() {
    return records.areOn && !anyLogin && request.offered() != null && !request.hasSession();
  }

  private void acceptUnreported(@Nullable Actor actor) {
    Attempt offered = request.offered();
    if (actor != null && actor.id() != null && offered != null) {
      records.accept(request, new Attempt(actor, offered.way(), offered.name()));
    }
  }

  private void write(@Nullable Origin origin) {
    List<Entry> due;
    synchronized (this) {
      routed = true;
      if (waiting.isEmpty()) {
        return;
      }
      due = List.copyOf(waiting);
      waiting.clear();
    }
    records.recorder.release(atExit);
    for (Entry entry : due) {
      CallEvent event = entry.event;
      records.write(
          origin == null
              ? entry
              : new Entry(event.withContext(event.context().withOrigin(origin)), entry.accepted));
    }
  }
}
