package io.mrcmon.formats.config;

import io.mrcmon.core.support.units.Durations;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Options of the Flink job, on a cluster or embedded. */
public final class JobKeys {
  /** What readers of the output topics are promised. */
  public enum Delivery {
    EXACTLY_ONCE,
    AT_LEAST_ONCE
  }

  /** The values of {@link #START} that are not times. */
  public static final List<String> NAMED_STARTS = List.of("earliest", "latest", "committed");

  public static final Option<String> NAME =
      Option.of(
          "job-name",
          "NAME",
          "mrcmon",
          JobKeys::name,
          "Names the job, its consumer group and its transactions. Jobs on one Kafka must differ.");

  public static final Option<List<String>> FORMER_NAMES =
      Option.list(
          "former-job-names",
          "NAME,...",
          "",
          JobKeys::name,
          "Names that this job ran under before a crash. Their open transactions are aborted.");

  public static final Option<Boolean> VOLUME_BY_KEY =
      Option.flag(
          "volume-by-key",
          "Put the record's key before each volume's name, as in host-1/8:0, to tell hosts apart.");

  public static final Option<Integer> PARALLELISM =
      Option.of(
          "parallelism",
          "N",
          null,
          Parsers.intIn(1, 32_768),
          "Subtasks that share the volumes. Default: Flink's on a cluster, else 1.");

  public static final Option<Integer> MAX_PARALLELISM =
      Option.of(
          "max-parallelism",
          "N",
          "360",
          Parsers.intIn(1, 32_768),
          "The most that the job can be scaled to. Saved state fixes it.");

  public static final Option<String> START =
      Option.of(
          "start",
          "WHERE",
          "earliest",
          JobKeys::start,
          "Where a job without saved state starts: earliest, latest, committed or an ISO time.");

  public static final Option<Boolean> STOP_AT_END =
      Option.flag("stop-at-end", "Model what the input topic holds now, publish it and finish.");

  public static final Option<Delivery> DELIVERY =
      Option.choice(
          "delivery",
          Delivery.EXACTLY_ONCE,
          "At least once shows messages before the checkpoint, and repeats some after a failure.");

  public static final Option<Long> CHECKPOINT_INTERVAL =
      Option.of(
          "checkpoint-interval",
          "DURATION",
          "5s",
          millisIn(10, Integer.MAX_VALUE),
          "How often state is saved and output is committed.");

  public static final Option<Long> TRANSACTION_TIMEOUT =
      Option.of(
          "transaction-timeout",
          "DURATION",
          "15m",
          millisIn(1_000, Integer.MAX_VALUE),
          "The longest outage that loses no output; at most the brokers' transaction.max.timeout.ms."
              + " With the embedded broker the default is 20d.");

  public static final Option<Long> QUIET_AFTER =
      Option.of(
          "quiet-after",
          "DURATION",
          "3s",
          millisIn(10, Long.MAX_VALUE),
          "The silence after which a volume's open epoch is published as provisional.");

  public static final Option<Long> EXPIRE_AFTER =
      Option.of(
          "expire-after",
          "DURATION",
          "7d",
          millisIn(10, Long.MAX_VALUE),
          "The silence after which a volume is forgotten.");

  public static final Option<Integer> MAX_VOLUMES =
      Option.of(
          "max-volumes",
          "N",
          "100000",
          Parsers.intIn(1, Integer.MAX_VALUE),
          "The most volumes modelled. Events of further ones are refused.");

  public static final Option<Boolean> SKIP_BROKER_CHECK =
      Option.flag(
          "skip-broker-check",
          "Submit to a cluster without checking Kafka or creating topics from here.");

  /** What the job takes wherever it runs. Durations are read in milliseconds. */
  public static final List<Option<?>> COMMON =
      List.of(
          NAME,
          FORMER_NAMES,
          VOLUME_BY_KEY,
          PARALLELISM,
          MAX_PARALLELISM,
          DELIVERY,
          CHECKPOINT_INTERVAL,
          TRANSACTION_TIMEOUT,
          QUIET_AFTER,
          EXPIRE_AFTER,
          MAX_VOLUMES);

  /** Which part of the input topic is read. */
  public static final List<Option<?>> RANGE = List.of(START, STOP_AT_END);

  public static final List<Option<?>> ALL =
      Stream.of(COMMON, RANGE, List.of(SKIP_BROKER_CHECK))
          .<Option<?>>flatMap(List::stream)
          .toList();

  private JobKeys() {}

  private static Function<String, Long> millisIn(long min, long max) {
    return text -> {
      long millis = Parsers.positiveMicros(text) / 1000;
      if (millis < min || millis > max) {
        String bound = Durations.formatMicros((millis < min ? min : max) * 1000);
        throw new IllegalArgumentException(
            "'" + text + "' is " + (millis < min ? "under" : "over") + " the limit of " + bound);
      }
      return millis;
    };
  }

  private static String name(String text) {
    if (!text.matches("[A-Za-z0-9._-]{1,100}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is not up to 100 letters, digits, '.', '_' and '-'");
    }
    return text;
  }

  private static String start(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    try {
      if (NAMED_STARTS.contains(word)) {
        return word;
      }
      return Instant.parse(text).isBefore(Instant.EPOCH) ? "earliest" : text;
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not earliest, latest, committed or a time like 2026-01-05T10:00:00Z",
          e);
    }
  }
}
