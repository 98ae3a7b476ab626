package dev.auditknot.agent.report.page;

import dev.auditknot.trail.format.Controls;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values as HTML. A trail's text only ever becomes an element's content, never an attribute. */
final class Html {

  /** A longer word may be broken anywhere, so that it cannot push a table off the paper. */
  private static final Pattern LONG_WORD = Pattern.compile("\\S{23}");

  private Html() {}

  static String element(String tag, String content) {
    return "<" + tag + ">" + text(content) + "</" + tag + ">";
  }

  static String text(String text) {
    return escape(text, "<code class=\"control\">", "</code>");
  }

  /** For SVG, which has no element to frame an escape with. */
  static String bareText(String text) {
    return escape(text, "", "");
  }

  static String value(@Nullable Object value) {
    if (value instanceof Long number) {
      return String.format(Locale.ROOT, "%,d", number);
    } else if (value instanceof Boolean yes) {
      return yes ? "yes" : "no";
    } else if (value instanceof Instant time) {
      return whole(Times.day(time)) + " " + whole(Times.second(time));
    } else if (value instanceof Duration duration) {
      return Times.length(duration);
    } else if (value instanceof Tag tag) {
      return text(tag.label());
    } else if (value instanceof Ref ref) {
      return whole(element("code", Ref.abbreviate(ref.stream()) + ":" + ref.seq()));
    } else if (value instanceof Trend trend) {
      return Charts.spark(trend);
    } else if (value instanceof List<?> list) {
      return list.stream().map(Html::value).collect(Collectors.joining(", "));
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream().map(Html::member).collect(Collectors.joining(" "));
    }
    return value == null ? "" : isolated(value.toString());
  }

  /** Members are a record's own values, so an id that is a number gets no commas. */
  private static String member(Map.Entry<?, ?> member) {
    return "<span class=\"member\"><span class=\"name\">"
        + isolated(member.getKey().toString())
        + "</span> "
        + isolated(String.valueOf(member.getValue()))
        + "</span>";
  }

  private static String isolated(String text) {
    return (LONG_WORD.matcher(text).find() ? "<bdi class=\"long\">" : "<bdi>")
        + text(text)
        + "</bdi>";
  }

  static String note(String html) {
    return "<p class=\"note\">" + html + "</p>\n";
  }

  private static String whole(String html) {
    return "<span class=\"whole\">" + html + "</span>";
  }

  private static String escape(String text, String beforeControl, String afterControl) {
    StringBuilder html = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (c == '<' || c == '>' || c == '&' || c == '"') {
        html.append("&#").append(c).append(';');
      } else if (Character.isBmpCodePoint(c) && Controls.isControl((char) c)) {
        html.append(beforeControl)
            .append(Controls.visible(Character.toString(c)))
            .append(afterControl);
      } else if (Character.getType(c) == Character.FORMAT) {
        // Such as a zero-width space, with which one name could pass for another.
        html.append(beforeControl);
        for (char unit : Character.toChars(c)) {
          html.append("\\u").append(HexFormat.of().toHexDigits(unit));
        }
        html.append(afterControl);
      } else {
        html.appendCodePoint(c);
      }
    }
    return html.toString();
  }
}
