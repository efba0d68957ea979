package io.mrcmon.cli.health;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.EmbeddedKeys;
import io.mrcmon.formats.config.ServeKeys;
import io.mrcmon.server.http.Reply;
import io.mrcmon.server.http.WebServer;
import io.prometheus.client.exporter.common.TextFormat;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/**
 * Serves the embedded job's metrics. Flink's own Prometheus reporter listens on every interface and
 * bundles an old simpleclient, so this takes its place.
 */
public final class HealthServer implements AutoCloseable {
  /**
   * Flink creates a reporter from string settings only, so a setting names its entry in this map.
   */
  private static final Map<String, JobMetrics> REPORTERS = new ConcurrentHashMap<>();

  private final String id = UUID.randomUUID().toString();
  private final WebServer server;

  private HealthServer(String host, int port, List<String> names, PrintStream err)
      throws IOException {
    JobMetrics metrics = new JobMetrics();
    server = new WebServer(host, port, names, (path, query) -> answer(path, metrics), err);
    REPORTERS.put(id, metrics);
  }

  /** Listens at once. A default port that is busy gives way to a free one. */
  public static HealthServer bind(Configuration config, PrintStream err) throws IOException {
    String host = config.get(EmbeddedKeys.JOB_METRICS_HOST);
    int port = config.get(EmbeddedKeys.JOB_METRICS_PORT);
    try {
      return new HealthServer(host, port, config.get(ServeKeys.HTTP_NAMES), err);
    } catch (IOException e) {
      if (e instanceof BindException && !config.has(EmbeddedKeys.JOB_METRICS_PORT)) {
        return bind(config.with(EmbeddedKeys.JOB_METRICS_PORT, "0"), err);
      }
      throw new IOException(
          "the job's metrics cannot listen on %s:%s (%s); see --job-metrics-host and --job-metrics-port"
              .formatted(host, port, e.getMessage()),
          e);
    }
  }

  /** The Flink settings that send its metrics here. */
  public Map<String, String> flinkSettings() {
    return Map.of(
        "metrics.reporter.embedded.factory.class",
        Factory.class.getName(),
        "metrics.reporter.embedded.id",
        id);
  }

  public URI url() {
    return server.url().resolve("/metrics");
  }

  private static Reply answer(String path, JobMetrics metrics) {
    if (!path.equals("/metrics") && !path.equals("/")) {
      return Reply.text(404, "see /metrics");
    }
    StringWriter text = new StringWriter();
    try {
      TextFormat.write004(text, Collections.enumeration(metrics.collect()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Reply.of(TextFormat.CONTENT_TYPE_004, text.toString().getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void close() {
    server.close();
    REPORTERS.remove(id);
  }

  /** Found by Flink's service loader. */
  public static final class Factory implements MetricReporterFactory {
    @Override
    public MetricReporter createMetricReporter(Properties properties) {
      return Objects.requireNonNull(REPORTERS.get(properties.getProperty("id")));
    }
  }
}
