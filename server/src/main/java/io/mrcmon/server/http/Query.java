package io.mrcmon.server.http;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The parameters of a request. A bad or missing one is a {@link Refusal} that names it. */
public final class Query {
  private final Map<String, String> values = new HashMap<>();

  /** The server has already refused a query whose escapes are malformed. */
  Query(@Nullable String raw) {
    for (String pair : Objects.requireNonNullElse(raw, "").split("&", -1)) {
      int equals = pair.indexOf('=');
      if (equals > 0) {
        values.put(decode(pair.substring(0, equals)), decode(pair.substring(equals + 1)));
      }
    }
  }

  public String text(String name) {
    String value = values.get(name);
    if (value == null) {
      throw Refusal.badRequest("the parameter '" + name + "' is required");
    }
    return value;
  }

  public <T> T get(String name, Function<String, T> parser, T otherwise) {
    try {
      return values.containsKey(name) ? parser.apply(text(name)) : otherwise;
    } catch (IllegalArgumentException e) {
      throw Refusal.badRequest(name + ": " + e.getMessage());
    }
  }

  private static String decode(String text) {
    return URLDecoder.decode(text, StandardCharsets.UTF_8);
  }
}
