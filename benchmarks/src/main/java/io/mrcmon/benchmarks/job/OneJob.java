package io.mrcmon.benchmarks.job;

import io.mrcmon.benchmarks.common.ProcessTimer;
import io.mrcmon.cli.embedded.Deployment;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.job.KafkaConnectors;
import io.mrcmon.job.Topology;
import io.mrcmon.operators.decode.EventDecoder;
import io.mrcmon.operators.flow.Incoming;
import io.mrcmon.operators.flow.VolumeBatch;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/**
 * The process that {@link JobThroughput} times: one job, on an embedded Flink, to a topic's end.
 */
final class OneJob {
  /** How much of the job runs. */
  enum Work {
    READ,
    SHUFFLE,
    MODEL
  }

  private OneJob() {}

  /** Starts a JVM with this one's options. */
  static List<String> command(Work work, String bootstrap, String topic, String parallelism) {
    List<String> jvmOptions = ManagementFactory.getRuntimeMXBean().getInputArguments();
    return ProcessTimer.java(jvmOptions, OneJob.class, work.name(), bootstrap, topic, parallelism);
  }

  public static void main(String... args) throws IOException, InterruptedException {
    Configuration config =
        Configuration.DEFAULTS
            .with(KafkaKeys.BOOTSTRAP, args[1])
            .with(KafkaKeys.INPUT_TOPIC, args[2])
            .with(JobKeys.PARALLELISM, args[3])
            .with(JobKeys.STOP_AT_END, "true");
    PrintStream log = System.err;
    try (Deployment deployment = new Deployment(config, log)) {
      deployment.startWithExternalKafka(Optional.empty());
      deployment.submit(
          switch (Work.valueOf(args[0])) {
            case READ -> OneJob::readOnly;
            case SHUFFLE -> OneJob::decodeAndShuffle;
            case MODEL -> Topology::define;
          });
      deployment.awaitEnd();
    }
  }

  private static void readOnly(StreamExecutionEnvironment env, Configuration config) {
    source(env, config).sinkTo(new DiscardingSink<>());
  }

  private static void decodeAndShuffle(StreamExecutionEnvironment env, Configuration config) {
    source(env, config)
        .transform("decode", VolumeBatch.TYPE, new EventDecoder(config))
        .keyBy(VolumeBatch::volume, Types.STRING)
        .sinkTo(new DiscardingSink<>());
  }

  private static DataStream<Incoming> source(StreamExecutionEnvironment env, Configuration config) {
    env.enableCheckpointing(config.get(JobKeys.CHECKPOINT_INTERVAL));
    env.getConfig().enableObjectReuse();
    return new KafkaConnectors(env, config).events();
  }
}
