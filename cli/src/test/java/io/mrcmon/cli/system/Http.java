package io.mrcmon.cli.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.mrcmon.cli.Launched;
import io.mrcmon.formats.message.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;

/** Asks the servers that a test has started. */
final class Http {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Http() {}

  static String get(String url) throws Exception {
    return send(HttpRequest.newBuilder(URI.create(url)));
  }

  static HttpResponse<String> response(URI url) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(url).timeout(Launched.PATIENCE).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  static String post(String url, Object json) throws Exception {
    return send(
        HttpRequest.newBuilder(URI.create(url))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(Json.write(json))));
  }

  /** The sum of the series of a metric whose lines hold the given text. */
  static double metric(String scrape, String name, String having) {
    List<String> lines =
        scrape
            .lines()
            .filter(line -> line.startsWith(name + "{") && line.contains(having))
            .toList();
    assertThat(lines).as("series of %s", name).isNotEmpty();
    return lines.stream()
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private static String send(HttpRequest.Builder request) throws Exception {
    return CLIENT
        .send(request.timeout(Launched.PATIENCE).build(), HttpResponse.BodyHandlers.ofString())
        .body();
  }
}
