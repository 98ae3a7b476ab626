package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.config.Keyword;
import dev.auditknot.agent.config.Option;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.Section;
import dev.auditknot.agent.config.Types;
import dev.auditknot.agent.config.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Which requests get a record, and which of their headers are believed. The same on every stack.
 */
public final class HttpOptions {
  public static final Section SECTION = new Section("HTTP requests");

  /** Which requests get a record of their own. */
  enum HttpAudit {
    NONE,
    MUTATING,
    ALL
  }

  static final Option<HttpAudit> HTTP_AUDIT =
      SECTION.option(
          "http.audit",
          Keyword.of(HttpAudit.values()),
          "none",
          "Which requests get an `http.request` record. `mutating` is each POST, PUT, PATCH and DELETE, and any request answered 401, 403 or 429.");

  static final Option<List<String>> HTTP_EXCLUDE =
      SECTION.option(
          "http.exclude",
          new PathPatterns(),
          "",
          "Paths that get no such record, like `/actuator/**`. `*` stands for any text within a segment, and `**` for any segments.");

  static final Option<Boolean> PATH_VALUES =
      SECTION.option(
          "http.path-values",
          Types.FLAG,
          "false",
          "Gives such a record a `resource`: the route's last variable, or `Location` after a 201. Other variables are details.");

  static final Option<List<AddressRange>> TRUSTED_PROXIES =
      SECTION.option(
          "http.trusted-proxies",
          new Ranges(),
          "",
          "The peers whose `X-Forwarded-For`, `Forwarded` and `X-Forwarded-Client-Cert` are believed, like `10.0.0.0/8, fd00::/8`.");

  static final Option<Optional<String>> FORWARDED_HEADER =
      SECTION.optional(
          "http.forwarded-header",
          new Keyword<>(List.of("x-forwarded-for", "forwarded")),
          "The header that those proxies write; the other is then ignored. Unset, both are read and must agree.");

  static final Option<Optional<String>> TENANT_HEADER =
      SECTION.optional(
          "http.tenant-header", new HeaderName(), "The request header that holds the tenant.");

  static {
    SECTION.check(new HeaderOfNoProxy());
  }

  private HttpOptions() {}

  private static final class HeaderOfNoProxy implements Consumer<Options> {
    @Override
    public void accept(Options options) {
      if (options.get(FORWARDED_HEADER).isPresent() && options.get(TRUSTED_PROXIES).isEmpty()) {
        throw new OptionException(
            options.origin(FORWARDED_HEADER),
            FORWARDED_HEADER
                + " has no effect without "
                + TRUSTED_PROXIES
                + "; name your proxies there, or remove it");
      }
    }
  }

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
