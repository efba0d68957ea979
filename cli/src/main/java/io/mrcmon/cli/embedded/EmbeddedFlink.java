package io.mrcmon.cli.embedded;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.EmbeddedKeys;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.message.HealthMessage;
import io.mrcmon.job.health.Failures;
import io.mrcmon.job.health.HealthTopic;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A Flink cluster in this process, which runs the one job. */
final class EmbeddedFlink implements AutoCloseable {
  private static final Duration LAST_SNAPSHOT = Duration.ofMinutes(1);

  private final MiniCluster cluster;
  private final DataDirectory data;
  private final PrintStream err;
  private final JobID id = JobID.generate();
  private CompletableFuture<JobResult> result = CompletableFuture.completedFuture(null);
  private long lastFailureMillis;

  /** The job's options, which name the broker once the job is submitted. */
  private Configuration config;

  /** Prepares the cluster; {@code more} holds Flink settings that the user's may override. */
  EmbeddedFlink(
      Configuration config, DataDirectory data, Map<String, String> more, PrintStream err) {
    this.config = config;
    this.data = data;
    this.err = err;
    int slots = config.find(JobKeys.PARALLELISM).orElse(1);
    Map<String, String> settings = settings(data, slots, config.get(JobKeys.STOP_AT_END));
    settings.putAll(more);
    settings.putAll(config.get(EmbeddedKeys.FLINK));
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(org.apache.flink.configuration.Configuration.fromMap(settings))
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(slots)
                .build());
  }

  private static Map<String, String> settings(DataDirectory data, int slots, boolean bounded) {
    Map<String, String> settings = new HashMap<>();
    for (String host :
        List.of("rest.bind-address", "jobmanager.bind-host", "taskmanager.bind-host")) {
      settings.put(host, "127.0.0.1");
    }
    settings.put("rest.address", "127.0.0.1");
    settings.put("rest.bind-port", "0");
    settings.put("web.submit.enable", "false");
    settings.put("web.cancel.enable", "false");
    settings.put("web.tmpdir", data.scratch().toString());
    settings.put("io.tmp.dirs", data.scratch().toString());
    settings.put("parallelism.default", Integer.toString(slots));
    String network = 64 + slots * slots + "m";
    settings.put("taskmanager.memory.network.min", network);
    settings.put("taskmanager.memory.network.max", network);
    // For RocksDB, which the default of 128m makes flush and compact far more often.
    settings.put("taskmanager.memory.managed.size", "1g");
    // All parts are in one process, so a missed heartbeat is only a long pause or a laptop's sleep.
    settings.put("heartbeat.timeout", "3650d");
    settings.put("pekko.ask.timeout", "5min");
    settings.put("execution.checkpointing.dir", "file://" + data.snapshots());
    settings.put("execution.checkpointing.create-subdir", "false");
    // Only RocksDB can do this; the heap backend ignores it.
    settings.put("execution.checkpointing.incremental", "true");
    settings.put(
        "execution.checkpointing.externalized-checkpoint-retention", "RETAIN_ON_CANCELLATION");
    settings.put("restart-strategy.type", bounded ? "none" : "exponential-delay");
    return settings;
  }

  void start() throws IOException {
    try {
      cluster.start();
    } catch (Exception e) {
      throw new IOException("the embedded Flink did not start: " + Failures.explain(e), e);
    }
  }

  /** Submits the job, from the newest snapshot if there is one. */
  void submit(Configuration options, BiConsumer<StreamExecutionEnvironment, Configuration> job)
      throws IOException, InterruptedException {
    List<String> names = new ArrayList<>(options.get(JobKeys.FORMER_NAMES));
    names.addAll(data.addJobName(options.get(JobKeys.NAME)));
    config = options.with(JobKeys.FORMER_NAMES, names.toArray(String[]::new));
    try {
      StreamExecutionEnvironment env = new StreamExecutionEnvironment(cluster.getConfiguration());
      job.accept(env, config);
      JobGraph graph = env.getStreamGraph().getJobGraph(getClass().getClassLoader(), id);
      Optional<Path> snapshot = data.keepNewestSnapshot();
      if (snapshot.isPresent()) {
        err.println("Resuming from " + snapshot.get());
        graph.setSavepointRestoreSettings(
            SavepointRestoreSettings.forPath(
                "file://" + snapshot.get(), false, RecoveryClaimMode.CLAIM));
      }
      cluster.submitJob(graph).get();
      result = cluster.requestJobResult(id);
    } catch (ExecutionException | IllegalArgumentException e) {
      throw new IOException("the job did not start: " + Failures.explain(e), e);
    }
  }

  /** Waits a while and tells whether the job has finished. Each restart is reported in one line. */
  boolean awaitEnd(Duration wait) throws IOException, InterruptedException {
    try {
      try {
        JobResult ended = result.get(wait.toMillis(), TimeUnit.MILLISECONDS);
        if (!ended.isSuccess()) {
          String why = ended.getSerializedThrowable().map(Failures::explain).orElse("cancelled");
          throw new IOException("the job failed: " + why);
        }
        return true;
      } catch (TimeoutException e) {
        reportRestart(cluster.getExecutionGraph(id).get());
        return false;
      }
    } catch (ExecutionException e) {
      throw new IOException("the job failed: " + Failures.explain(e), e);
    }
  }

  private void reportRestart(AccessExecutionGraph graph) throws IOException {
    ErrorInfo failure = graph.getFailureInfo();
    boolean restarts = !graph.getState().isTerminalState() && !result.isDone();
    if (failure != null && failure.getTimestamp() > lastFailureMillis && restarts) {
      lastFailureMillis = failure.getTimestamp();
      String why = Failures.explain(failure.getException());
      if (Failures.endsTheJob(failure.getException())) {
        cluster
            .cancelJob(id)
            .exceptionally(alreadyEnded -> null)
            .thenCompose(asked -> result)
            .join();
        throw new IOException("the job failed: " + why);
      }
      err.println("mrcmon: the job restarts after: " + why);
      HealthTopic.report(config, HealthMessage.Kind.FAILURE, "job", why);
    }
  }

  /** Saves the state and commits the output, where the folder is kept, and then stops. */
  @Override
  public void close() throws IOException {
    if (data.kept() && !result.isDone()) {
      String target = "file://" + data.snapshots();
      try {
        cluster
            .stopWithSavepoint(id, target, false, SavepointFormatType.CANONICAL)
            .orTimeout(LAST_SNAPSHOT.toSeconds(), TimeUnit.SECONDS)
            .join();
        data.forgetJobNames();
      } catch (CompletionException e) {
        err.println(
            "mrcmon: the next run resumes from the last checkpoint: " + Failures.explain(e));
      }
    }
    try {
      cluster.closeAsync().join();
    } catch (CompletionException e) {
      throw new IOException("the embedded Flink did not stop: " + Failures.explain(e), e);
    }
  }
}
