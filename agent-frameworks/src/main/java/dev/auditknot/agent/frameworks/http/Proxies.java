package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.warn.Warnings;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Anyone can send forwarding headers, so they are believed only from the trusted proxies. */
final class Proxies {
  private static final String X_FORWARDED_FOR = "x-forwarded-for";
  private static final String FORWARDED = "forwarded";

  private final List<AddressRange> trusted;
  private final List<String> addressHeaders;
  private final Warnings warnings;

  Proxies(Options options, Warnings warnings) {
    this.trusted = options.get(HttpOptions.TRUSTED_PROXIES);
    this.addressHeaders =
        options
            .get(HttpOptions.FORWARDED_HEADER)
            .map(List::of)
            .orElse(List.of(X_FORWARDED_FOR, FORWARDED));
    this.warnings = warnings;
  }

  boolean anyIsTrusted() {
    return !trusted.isEmpty();
  }

  /**
   * @param headers gives all lines of a header joined by commas; empty if there is none
   */
  Client client(@Nullable Address peer, Function<String, String> headers) {
    if (peer == null || !trusts(peer)) {
      return new Client(peer, null);
    }
    return new Client(
        address(peer, headers),
        ForwardedCertificate.subject(headers.apply("x-forwarded-client-cert")));
  }

  /** A proxy that writes one of the two headers passes on what a client put in the other. */
  private Address address(Address peer, Function<String, String> headers) {
    Address agreed = null;
    for (String name : addressHeaders) {
      List<String> hops = HeaderLists.lastFirst(headers.apply(name), ',');
      Address named = hops.isEmpty() ? agreed : nearestUntrusted(peer, hops, name);
      if (agreed != null && !agreed.equals(named)) {
        warnings.once(
            "X-Forwarded-For and Forwarded name different clients, so such records have the proxy's"
                + " address; set http.forwarded-header to the one that your proxies write");
        return peer;
      }
      agreed = named;
    }
    return agreed == null ? peer : agreed;
  }

  /** Stops at the last proxy where that one names no address. */
  private Address nearestUntrusted(Address peer, List<String> hops, String header) {
    Address nearest = peer;
    for (String hop : hops) {
      Address next = Address.ofNode(header.equals(FORWARDED) ? HeaderLists.value(hop, "for") : hop);
      if (next == null || !trusts(nearest)) {
        break;
      }
      nearest = next;
    }
    return nearest;
  }

  boolean trusts(@Nullable Address address) {
    for (AddressRange range : trusted) {
      if (address != null && range.contains(address)) {
        return true;
      }
    }
    return false;
  }
}
