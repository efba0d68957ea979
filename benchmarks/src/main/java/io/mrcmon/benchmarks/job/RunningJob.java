package io.mrcmon.benchmarks.job;

import com.fasterxml.jackson.databind.JsonNode;
import io.mrcmon.cli.embedded.Deployment;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.EmbeddedKeys;
import io.mrcmon.formats.config.ServeKeys;
import io.mrcmon.formats.message.Json;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The job with its own broker, watched through its metrics and Flink's REST API. */
final class RunningJob implements AutoCloseable {
  private static final String PREFIX = "flink_taskmanager_job_task_operator_mrcmon_";

  private final Deployment deployment;
  private final URI metrics;
  private final URI rest;
  private final @Nullable URI page;

  RunningJob(Configuration config) throws IOException, InterruptedException {
    this(config, /* withPage= */ false);
  }

  RunningJob(Configuration config, boolean withPage) throws IOException, InterruptedException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      rest = URI.create("http://127.0.0.1:" + free.getLocalPort());
    }
    deployment =
        new Deployment(
            config
                .with(EmbeddedKeys.KAFKA_PORT, "0")
                .with(ServeKeys.HTTP_PORT, "0")
                .with(EmbeddedKeys.JOB_METRICS_PORT, "0")
                .with(
                    EmbeddedKeys.FLINK,
                    "rest.bind-port=" + rest.getPort(),
                    "web.refresh-interval=100"),
            System.err);
    page = withPage ? deployment.bindWebPage() : null;
    metrics = deployment.bindMetrics();
    deployment.startWithEmbeddedKafka(
        Optional.empty(), Map.of("log.retention.bytes", Long.toString(1L << 30)));
    deployment.submit();
  }

  Configuration config() {
    return deployment.config();
  }

  /** The sum of one of the job's metrics over its subtasks. */
  long metric(String name) throws IOException {
    return new String(get(metrics), StandardCharsets.UTF_8)
        .lines()
        .filter(line -> line.startsWith(PREFIX + name + "{"))
        .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  long volumesOnThePage() throws IOException {
    URI fleet = Objects.requireNonNull(page).resolve("/api/v1/fleet?limit=1");
    return Json.MAPPER.readTree(get(fleet)).required("matched").asLong();
  }

  void awaitReferences(long references) throws IOException, InterruptedException {
    while (metric("references") < references) {
      deployment.awaitEnd(Duration.ofMillis(500));
    }
  }

  /** The heap that the whole process, broker included, holds after a full collection. */
  static long liveHeapBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /**
   * A completed checkpoint.
   *
   * @param writtenBytes less than the whole, if it is incremental
   * @param pauseMillis the longest that it kept any subtask from its input
   */
  record Checkpoint(long bytes, long writtenBytes, long pauseMillis, long durationMillis) {}

  /** Waits until a checkpoint that began after this call has completed. */
  void awaitFreshCheckpoint() throws IOException, InterruptedException {
    long begun = api(checkpoints()).at("/history/0/id").asLong();
    // The API's answers are cached for a moment, so one more may have begun.
    while (api(checkpoints()).at("/latest/completed/id").asLong() <= begun + 1) {
      deployment.awaitEnd(Duration.ofMillis(200));
    }
  }

  Checkpoint lastCheckpoint() throws IOException {
    String base = checkpoints();
    JsonNode last = api(base).at("/latest/completed");
    String details = base + "/details/" + last.path("id").asLong();
    long pause = 0;
    for (Map.Entry<String, JsonNode> vertex : api(details).path("tasks").properties()) {
      JsonNode subtasks = api(details + "/subtasks/" + vertex.getKey());
      pause = Math.max(pause, subtasks.at("/summary/checkpoint_duration/sync/max").asLong());
    }
    return new Checkpoint(
        last.path("state_size").asLong(),
        last.path("checkpointed_size").asLong(),
        pause,
        last.path("end_to_end_duration").asLong());
  }

  private String checkpoints() throws IOException {
    return "/jobs/" + api("/jobs").at("/jobs/0/id").asText() + "/checkpoints";
  }

  private JsonNode api(String path) throws IOException {
    return Json.MAPPER.readTree(get(rest.resolve(path)));
  }

  private static byte[] get(URI url) throws IOException {
    try (InputStream in = url.toURL().openStream()) {
      return in.readAllBytes();
    }
  }

  @Override
  public void close() throws IOException {
    deployment.close();
  }
}
