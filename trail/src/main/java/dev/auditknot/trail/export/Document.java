package dev.auditknot.trail.export;

import dev.auditknot.trail.format.JsonBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object that is filled by dotted names, and leaves out what has no value. */
final class Document {
  private final Map<String, Object> root = new LinkedHashMap<>();

  @SuppressWarnings("unchecked") // Only this method makes the objects that names step into.
  Document put(String dotted, @Nullable Object value) {
    if (value != null) {
      Map<String, Object> parent = root;
      int from = 0;
      for (int dot; (dot = dotted.indexOf('.', from)) >= 0; from = dot + 1) {
        parent =
            (Map<String, Object>)
                parent.computeIfAbsent(dotted.substring(from, dot), name -> new LinkedHashMap<>());
      }
      parent.put(dotted.substring(from), value);
    }
    return this;
  }

  Map<String, Object> members() {
    return root;
  }

  byte[] bytes() {
    return new JsonBuffer(2048).value(root).toByteArray();
  }
}
