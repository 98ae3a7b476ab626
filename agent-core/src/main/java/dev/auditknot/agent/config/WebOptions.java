package dev.auditknot.agent.config;

import dev.auditknot.agent.context.address.AddressRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Web applications: requests, proxies, Spring Security and transactions. */
public final class WebOptions {
  static final Section SECTION = new Section("Web applications");

  /** Which requests get a record of their own. */
  public enum HttpAudit {
    NONE,
    MUTATING,
    ALL
  }

  public static final Option<HttpAudit> HTTP_AUDIT =
      SECTION.option(
          "http.audit",
          Keyword.of(HttpAudit.values()),
          "none",
          "Which requests get an `http.request` record. `mutating` is each POST, PUT, PATCH and DELETE, and any request answered 401, 403 or 429.");

  public static final Option<List<String>> HTTP_EXCLUDE =
      SECTION.option(
          "http.exclude",
          new PathPatterns(),
          "",
          "Paths that get no such record, like `/actuator/**`. `*` stands for any text within a segment, and `**` for any segments.");

  public static final Option<List<AddressRange>> TRUSTED_PROXIES =
      SECTION.option(
          "http.trusted-proxies",
          new Ranges(),
          "",
          "The peers whose `X-Forwarded-For`, `Forwarded` and `X-Forwarded-Client-Cert` are believed, like `10.0.0.0/8, fd00::/8`.");

  public static final Option<Optional<String>> FORWARDED_HEADER =
      SECTION.optional(
          "http.forwarded-header",
          new Keyword<>(List.of("x-forwarded-for", "forwarded")),
          "The header that those proxies write; the other is then ignored. Unset, both are read and must agree.");

  public static final Option<Optional<String>> TENANT_HEADER =
      SECTION.optional(
          "http.tenant-header", new HeaderName(), "The request header that holds the tenant.");

  public static final Option<Boolean> SECURITY_AUDIT =
      SECTION.option(
          "security.audit",
          Types.FLAG,
          "false",
          "Records Spring Security's logins, failed logins, logouts and denials as `auth.login`, `auth.logout` and `auth.denied`.");

  public static final Option<Long> TRANSACTION_MAX_BYTES =
      SECTION.option(
          "transaction.max-bytes",
          new Size(),
          "4MB",
          "How much heap the events that wait for one transaction's end may hold. Past it, the oldest are written early.");

  private WebOptions() {}

  private record PathPatterns() implements ValueType<List<String>> {
    @Override
    public List<String> parse(String text) {
      List<String> patterns = Types.LIST.parse(text);
      for (String pattern : patterns) {
        if (!pattern.startsWith("/") || !isFreeOf(pattern, "?{};%\\")) {
          throw new IllegalArgumentException(
              "write paths like /health or /actuator/**: from the first slash on, with no query or"
                  + " escape, and * in place of a variable");
        }
      }
      return patterns;
    }

    @Override
    public String canonical(List<String> value) {
      return Types.LIST.canonical(value);
    }

    @Override
    public String form() {
      return "list of path patterns";
    }
  }

  private record Ranges() implements ValueType<List<AddressRange>> {
    @Override
    public List<AddressRange> parse(String text) {
      List<AddressRange> ranges = new ArrayList<>();
      for (String item : Types.LIST.parse(text)) {
        if (!item.equalsIgnoreCase("none")) {
          ranges.add(AddressRange.parse(item));
        }
      }
      return List.copyOf(ranges);
    }

    @Override
    public String canonical(List<AddressRange> value) {
      return Types.LIST.canonical(value.stream().map(AddressRange::toString).toList());
    }

    @Override
    public String form() {
      return "list of CIDR ranges";
    }
  }

  private record HeaderName() implements ValueType<String> {
    @Override
    public String parse(String text) {
      String name = text.toLowerCase(Locale.ROOT);
      if (!name.matches("[a-z0-9_.-]+")) {
        throw new IllegalArgumentException("write a header's name alone, like X-Tenant-Id");
      }
      if (List.of("authorization", "proxy-authorization", "cookie").contains(name)) {
        throw new IllegalArgumentException("that header holds secrets; name one like X-Tenant-Id");
      }
      return name;
    }

    @Override
    public String form() {
      return "header name";
    }
  }

  private static boolean isFreeOf(String text, String characters) {
    for (int i = 0; i < characters.length(); i++) {
      if (text.indexOf(characters.charAt(i)) >= 0) {
        return false;
      }
    }
    return true;
  }
}
