package io.mrcmon.job.health;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.message.HealthMessage;
import io.mrcmon.formats.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.SerializedThrowable;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.common.protocol.Errors;

/** Puts a failure of the job in one line, with the cure where one is known. */
public final class Failures {
  /**
   * A known failure.
   *
   * @param ends whether only other options can mend it, so that a restart is of no use
   */
  private record Known(Predicate<Throwable> matches, boolean ends, String cure) {}

  private static final List<Known> KNOWN =
      List.of(
          // The client throws this as a plain KafkaException, so only its text tells it apart.
          new Known(
              saying(Errors.INVALID_TRANSACTION_TIMEOUT.message()),
              true,
              "Lower --transaction-timeout to the brokers' transaction.max.timeout.ms, or raise that."),
          new Known(
              saying("but this release reads"), true, "Use the release that saved the state."),
          // Kafka throws this too while the brokers' names do not resolve, which may pass.
          new Known(
              ConfigException.class::isInstance,
              false,
              "Check --bootstrap, --kafka and --kafka-config."),
          new Known(
              TransactionalIdAuthorizationException.class::isInstance,
              false,
              "Allow Write on the transactional ids that start with --job-name, or use --delivery at-least-once."),
          new Known(
              GroupAuthorizationException.class::isInstance,
              false,
              "Allow Read on the group that --job-name names."),
          new Known(
              AuthorizationException.class::isInstance,
              false,
              "Give the job's principal the rights that docs/operations.md lists."),
          new Known(
              AuthenticationException.class::isInstance,
              false,
              "Correct the login in --kafka or --kafka-config."),
          new Known(
              RecordTooLargeException.class::isInstance,
              false,
              "Raise the topic's max.message.bytes, or model fewer --policies and --sizes."),
          new Known(
              saying("not present in metadata")
                  .or(UnknownTopicOrPartitionException.class::isInstance),
              false,
              "If a topic was deleted, create it or start the job again."),
          new Known(
              saying("without key"),
              false,
              "Switch off compaction on --rejects-topic, whose records may have no key."),
          new Known(
              UnsupportedVersionException.class::isInstance,
              false,
              "Use Kafka 3.0 or later, or --delivery at-least-once."),
          new Known(
              failure ->
                  failure instanceof ProducerFencedException
                      || failure instanceof InvalidProducerEpochException,
              false,
              "If this repeats, another job has the same --job-name, or checkpoints outlast --transaction-timeout."),
          new Known(
              OutOfMemoryError.class::isInstance,
              false,
              "Give the job more heap, or lower --max-volumes."));

  private Failures() {}

  /** The deepest cause, followed by its cure. */
  public static String explain(Throwable failure) {
    List<Throwable> causes = causes(failure);
    for (Known known : KNOWN) {
      for (Throwable cause : causes) {
        if (known.matches().test(cause)) {
          return firstLine(cause).replaceFirst("\\.?$", ". ") + known.cure();
        }
      }
    }
    return firstLine(causes.get(0));
  }

  /** Whether the job would only fail again, until it is given other options. */
  public static boolean endsTheJob(Throwable failure) {
    return matching(failure).anyMatch(Known::ends);
  }

  /**
   * What a task should throw for this failure. One with a known cure is also put on the health
   * topic, since a cluster would show it only on Flink's own page.
   */
  public static RuntimeException reported(Configuration config, Exception failure) {
    if (matching(failure).findAny().isEmpty()) {
      return failure instanceof RuntimeException unchecked
          ? unchecked
          : new FlinkRuntimeException(failure);
    }
    String explained = explain(failure);
    HealthTopic.report(config, HealthMessage.Kind.FAILURE, "job", explained);
    RuntimeException named = new FlinkRuntimeException(explained, failure);
    return endsTheJob(failure) ? new SuppressRestartsException(named) : named;
  }

  private static Stream<Known> matching(Throwable failure) {
    List<Throwable> causes = causes(failure);
    return KNOWN.stream().filter(known -> causes.stream().anyMatch(known.matches()));
  }

  /** The deepest first. */
  private static List<Throwable> causes(Throwable failure) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable cause = failure;
        cause != null && !causes.contains(cause);
        cause = cause.getCause()) {
      if (cause instanceof SerializedThrowable serialized) {
        cause = serialized.deserializeError(Failures.class.getClassLoader());
      }
      causes.add(0, cause);
    }
    return causes;
  }

  private static Predicate<Throwable> saying(String words) {
    return failure -> String.valueOf(failure.getMessage()).contains(words);
  }

  private static String firstLine(Throwable failure) {
    String message = failure.getMessage() == null ? failure.toString() : failure.getMessage();
    return Printable.text(message.lines().findFirst().orElse(""));
  }
}
