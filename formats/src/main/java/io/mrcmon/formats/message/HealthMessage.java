package io.mrcmon.formats.message;

import io.mrcmon.formats.config.Parsers;
import org.jspecify.annotations.Nullable;

/**
 * A message on the health topic, which holds either a heartbeat or an incident.
 *
 * @param tuningTopic tells apart the jobs that share a health topic
 */
public record HealthMessage(
    int schema, String tuningTopic, @Nullable Heartbeat heartbeat, @Nullable Incident incident) {
  public static final int SCHEMA = 1;

  /**
   * Word that a checkpoint has completed.
   *
   * @param group the consumer group, whose offsets show how far the input is read
   * @param periodMs the time that {@code input} covers
   */
  public record Heartbeat(
      String job,
      String group,
      String inputTopic,
      String rejectsTopic,
      long checkpointIntervalMs,
      long periodMs,
      InputCounts input) {}

  /**
   * Something that went wrong.
   *
   * @param subject what it befell, such as a topic. A later incident of the same kind and subject
   *     replaces it.
   */
  public record Incident(Kind kind, String subject, String message) {}

  /** The kinds of incident. */
  public enum Kind {
    FAILURE,
    LOST_INPUT,
    LOST_OUTPUT,
    UNCONFIRMED_OUTPUT
  }

  /** The record's key, by which the topic is compacted. */
  public String key() {
    return incident == null
        ? tuningTopic
        : String.join("/", tuningTopic, Parsers.name(incident.kind()), incident.subject());
  }
}
