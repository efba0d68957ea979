package io.mrcmon.server.http;

import io.mrcmon.formats.message.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** An answer to a request. The body is written as it is sent. */
public record Reply(int status, String contentType, Body body) {

  /** Writes a reply's bytes. */
  public interface Body {
    void write(OutputStream out) throws IOException;
  }

  public static Reply of(String contentType, byte[] bytes) {
    return new Reply(200, contentType, out -> out.write(bytes));
  }

  public static Reply json(Object value) {
    return of("application/json", Json.write(value));
  }

  public static Reply text(int status, String line) {
    byte[] bytes = (line + "\n").getBytes(StandardCharsets.UTF_8);
    return new Reply(status, "text/plain; charset=utf-8", out -> out.write(bytes));
  }

  static Reply error(int status, String message) {
    byte[] bytes = Json.write(Map.of("error", message));
    return new Reply(status, "application/json", out -> out.write(bytes));
  }
}
