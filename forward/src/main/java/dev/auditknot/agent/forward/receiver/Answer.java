package dev.auditknot.agent.forward.receiver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.auditknot.sink.SinkException;
import java.io.ByteArrayOutputStream;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects an HTTP response, up to a bound. */
final class Answer implements HttpResponse.BodySubscriber<Answer> {
  private static final int MAX_BYTES = 1024 * 1024;
  private static final int QUOTED_BYTES = 4096;
  private static final Pattern HTML = Pattern.compile("(?i)<(!doctype\\s+)?html[\\s>]");

  final int status;
  private final Address from;
  private final String retryAfter;
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private final CompletableFuture<Answer> done = new CompletableFuture<>();
  private Flow.@Nullable Subscription subscription;

  Answer(Address from, HttpResponse.ResponseInfo head) {
    this.from = from;
    status = head.statusCode();
    retryAfter = head.headers().firstValue("Retry-After").orElse("").strip();
  }

  byte[] body() {
    return body.toByteArray();
  }

  boolean isSuccess() {
    return status / 100 == 2;
  }

  /** HTML, XML or the like. */
  boolean isMarkup() {
    return new String(body(), UTF_8).matches("(?s)[\\s\\ufeff]*+<.*");
  }

  /** Such as the login page of a proxy, which has not passed the request on. */
  boolean isWebPage() {
    return isMarkup() && HTML.matcher(new String(body(), UTF_8)).find();
  }

  /** Whether a status means that the same request may work later. */
  static boolean isBusy(int status) {
    return status == 408 || status == 429 || status >= 500;
  }

  boolean isCut() {
    return body.size() >= MAX_BYTES;
  }

  /** For any status but success. A 413 always halves the batch; an unknown status holds it. */
  SinkException failure(boolean retry, boolean refused) {
    if (refused || status == 413) {
      return as(SinkException.Kind.REFUSED);
    }
    return as(retry ? SinkException.Kind.RETRY : SinkException.Kind.MISCONFIGURED);
  }

  SinkException as(SinkException.Kind kind) {
    // A redirect's body often repeats the address, with whatever secret that holds.
    String said =
        status / 100 == 3
            ? "a redirect is not followed; set url to the final address"
            : new String(body(), 0, Math.min(body.size(), QUOTED_BYTES), UTF_8).strip();
    return new SinkException(
        kind, from + " answered " + status + (said.isEmpty() ? "" : ": " + said), pause());
  }

  private Duration pause() {
    if (retryAfter.matches("\\d{1,15}")) {
      return Duration.ofSeconds(Long.parseLong(retryAfter));
    }
    try {
      return Duration.between(
          Instant.now(), DateTimeFormatter.RFC_1123_DATE_TIME.parse(retryAfter, Instant::from));
    } catch (DateTimeException e) {
      return Duration.ZERO;
    }
  }

  @Override
  public CompletionStage<Answer> getBody() {
    return done;
  }

  @Override
  public void onSubscribe(Flow.Subscription given) {
    subscription = given;
    given.request(Long.MAX_VALUE);
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    for (ByteBuffer buffer : buffers) {
      byte[] part = new byte[Math.min(buffer.remaining(), MAX_BYTES - body.size())];
      buffer.get(part);
      body.writeBytes(part);
    }
    if (isCut() && done.complete(this)) {
      requireNonNull(subscription).cancel();
    }
  }

  @Override
  public void onError(Throwable failure) {
    done.completeExceptionally(failure);
  }

  @Override
  public void onComplete() {
    done.complete(this);
  }
}
