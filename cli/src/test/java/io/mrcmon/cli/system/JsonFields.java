package io.mrcmon.cli.system;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Names the fields of a JSON value by their paths, such as {@code curves[].points[].margin}. */
final class JsonFields {
  private JsonFields() {}

  /** Every path in the value, with the JSON type that it holds: {@code epoch: number}. */
  static Set<String> typed(JsonNode value) {
    Set<String> fields = new TreeSet<>();
    collect(value, "", fields);
    return fields;
  }

  /** A copy with only the fields that {@link #typed} found in other values. */
  static JsonNode keeping(JsonNode value, Set<String> fields) {
    JsonNode copy = value.deepCopy();
    prune(copy, "", fields);
    return copy;
  }

  private static void collect(JsonNode value, String path, Set<String> fields) {
    if (value.isArray()) {
      value.forEach(item -> collect(item, path + "[]", fields));
    }
    for (var field : value.properties()) {
      fields.add(entry(path, field.getKey(), field.getValue()));
      collect(field.getValue(), child(path, field.getKey()), fields);
    }
  }

  private static void prune(JsonNode value, String path, Set<String> fields) {
    if (value instanceof ArrayNode array) {
      array.forEach(item -> prune(item, path + "[]", fields));
    } else if (value instanceof ObjectNode object) {
      object.properties().removeIf(f -> !fields.contains(entry(path, f.getKey(), f.getValue())));
      object.properties().forEach(f -> prune(f.getValue(), child(path, f.getKey()), fields));
    }
  }

  private static String entry(String path, String name, JsonNode value) {
    return child(path, name) + ": " + value.getNodeType().name().toLowerCase(Locale.ROOT);
  }

  private static String child(String path, String name) {
    return path.isEmpty() ? name : path + "." + name;
  }
}
