package io.mrcmon.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.mrcmon.formats.message.Json;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** A server that a test has started, as its clients see it. */
public record Site(URI url) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Each {@code %s} of the path is one of the values, encoded. */
  public HttpResponse<String> get(String path, Object... values)
      throws IOException, InterruptedException {
    Object[] encoded =
        Arrays.stream(values)
            .map(v -> URLEncoder.encode(v.toString(), StandardCharsets.UTF_8))
            .toArray();
    HttpRequest request = HttpRequest.newBuilder(url.resolve(path.formatted(encoded))).build();
    return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
  }

  public JsonNode json(String path, Object... values) throws IOException, InterruptedException {
    HttpResponse<String> response = get(path, values);
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Json.MAPPER.readTree(response.body());
  }

  /** Waits until the assertions hold. */
  public static void eventually(ThrowingRunnable assertions) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .atMost(Duration.ofSeconds(90))
        .untilAsserted(assertions);
  }
}
