package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.sink.SinkException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;

/** A receiver's checked URL. Messages show its host and port alone: the rest may be a secret. */
record Address(URI uri, boolean secure) {
  private static final int MAX_PORT = 65_535;

  static Address of(Settings settings, String plainScheme, String secureScheme) {
    String form =
        "must be like " + secureScheme + "://host:port or " + plainScheme + "://host:port";
    URI uri;
    try {
      uri = new URI(settings.require("url"));
    } catch (URISyntaxException e) {
      throw settings.wrong("url", form + " (" + e.getReason() + ")");
    }
    if (String.valueOf(uri.getRawAuthority()).contains("@")) {
      throw settings.wrong("url", "must not hold credentials; use user and token-file");
    }
    boolean secure = secureScheme.equalsIgnoreCase(uri.getScheme());
    if (!(secure || plainScheme.equalsIgnoreCase(uri.getScheme()))
        || uri.getHost() == null
        || uri.getPort() > MAX_PORT) {
      throw settings.wrong(
          "url", form + ", with only letters, digits, dots and dashes in a host's name");
    }
    return new Address(uri, secure);
  }

  /** With no final slash. */
  String path() {
    return uri.getRawPath().replaceFirst("/+$", "");
  }

  /** The URL with another path, and with one more parameter unless that is empty. */
  URI with(String path, String parameter) {
    String query =
        String.join(
            "&",
            Stream.of(uri.getRawQuery(), parameter)
                .filter(part -> part != null && !part.isEmpty())
                .toList());
    return URI.create(
        uri.getScheme()
            + "://"
            + uri.getRawAuthority()
            + path
            + (query.isEmpty() ? "" : "?" + query));
  }

  /** The JDK's exceptions of this kind often have no message. */
  SinkException failed(IOException failure) {
    String reason =
        Objects.requireNonNullElse(
            failure.getMessage(),
            failure instanceof ConnectException ? "no connection" : failure.toString());
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnknownHostException || cause instanceof UnresolvedAddressException) {
        reason = "unknown host";
      } else if (cause instanceof SSLHandshakeException) {
        reason = "TLS failed; check ca-file, cert-file and the host's name: " + cause.getMessage();
      }
    }
    return new SinkException(SinkException.Kind.RETRY, this + ": " + reason);
  }

  @Override
  public String toString() {
    return uri.getRawAuthority();
  }
}
