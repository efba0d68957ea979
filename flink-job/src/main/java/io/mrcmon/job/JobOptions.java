package io.mrcmon.job;

import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.ConfigurationException;
import io.mrcmon.formats.config.CounterStackKeys;
import io.mrcmon.formats.config.JobKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.Option;
import io.mrcmon.formats.config.TraceKeys;
import io.mrcmon.formats.config.VolumeKeys;
import io.mrcmon.formats.event.RecordDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The options that the job reads, and the checks that involve more than one of them. */
public final class JobOptions {
  /** The job's options, except those for connecting to Kafka and for reading trace lines. */
  public static final List<Option<?>> MODELLING =
      Stream.of(ModelKeys.ALL, CounterStackKeys.ALL, VolumeKeys.ALL, JobKeys.COMMON)
          .<Option<?>>flatMap(List::stream)
          .toList();

  /** Every option of a job that runs against an existing Kafka. */
  public static final List<Option<?>> ALL =
      Stream.of(KafkaKeys.ALL, JobKeys.RANGE, MODELLING, TraceKeys.LINES, List.of(TraceKeys.RENAME))
          .<Option<?>>flatMap(List::stream)
          .distinct()
          .toList();

  private JobOptions() {}

  /** Throws a {@link ConfigurationException} for options that the job could not run with. */
  public static void check(Configuration config) {
    Map<String, Option<String>> roles = new HashMap<>();
    for (Option<String> topic : KafkaKeys.TOPICS) {
      Option<String> other = roles.put(config.get(topic), topic);
      if (other != null) {
        throw new ConfigurationException(
            "--%s and --%s are both '%s'".formatted(other.key(), topic.key(), config.get(topic)));
      }
    }
    if (config.find(JobKeys.PARALLELISM).orElse(1) > config.get(JobKeys.MAX_PARALLELISM)) {
      throw new ConfigurationException(
          "--parallelism is over --max-parallelism, " + config.get(JobKeys.MAX_PARALLELISM));
    }
    if (config.get(JobKeys.DELIVERY) == JobKeys.Delivery.EXACTLY_ONCE
        && 2 * config.get(JobKeys.CHECKPOINT_INTERVAL) > config.get(JobKeys.TRANSACTION_TIMEOUT)) {
      throw new ConfigurationException(
          "--transaction-timeout must be at least twice --checkpoint-interval");
    }
    // Builds what the operators will build, so that bad options fail before the job is submitted.
    new RecordDecoder(config);
    new VolumeModel("check", ModelKeys.options(config))
        .configure(VolumeKeys.settingsOf(config, "check"));
  }
}
