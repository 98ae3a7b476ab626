package dev.auditknot.agent.forward.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The secrets that one forwarder has used, to keep them out of what it says. Thread-safe. */
public final class Secrets {
  /** Blanking a shorter one would garble each message, and so give it away. */
  private static final int MIN_CHARS = 4;

  private static final int MAX_MESSAGE_CHARS = 400;

  /** A piece that survives whatever escapes a receiver puts around it, and is no common word. */
  private static final Pattern LONG_RUN = Pattern.compile("[\\w-]{16,}");

  private final Set<String> known = ConcurrentHashMap.newKeySet();

  /**
   * Returns the secret. Its parts count too, as a receiver may quote only the token of a header.
   */
  public String add(String secret) {
    remember(secret);
    for (String part : secret.split("[\\s\"';&]+", -1)) {
      remember(part);
      remember(part.substring(part.indexOf('=') + 1));
    }
    LONG_RUN.matcher(secret).results().forEach(run -> remember(run.group()));
    return secret;
  }

  /** The credentials, the path and the query, as written and decoded. */
  void addPartsOf(String url) {
    Matcher path = Pattern.compile("://[^/?#]+(/[^?#]*)").matcher(url);
    if (path.find()) {
      addWithDecoded(path.group(1).replaceFirst("/+$", ""));
    }
    Matcher parts = Pattern.compile("(?<=[/:])[^/:?]*(?=@)|(?<=\\?).*").matcher(url);
    while (parts.find()) {
      addWithDecoded(parts.group());
    }
  }

  /** Text from a receiver or a plug-in, made fit for a message: no secret, and not long. */
  public String hide(String text) {
    String shown = text;
    for (String secret :
        known.stream().sorted(Comparator.comparingInt(String::length).reversed()).toList()) {
      shown = shown.replace(secret, "[redacted]");
    }
    return shown.length() > MAX_MESSAGE_CHARS
        ? shown.substring(0, MAX_MESSAGE_CHARS) + "..."
        : shown;
  }

  private void addWithDecoded(String part) {
    add(part);
    try {
      add(URLDecoder.decode(part, UTF_8));
    } catch (IllegalArgumentException e) {
      // Then no receiver decodes it either.
    }
  }

  private void remember(String secret) {
    if (secret.length() >= MIN_CHARS) {
      known.add(secret);
    }
  }
}
