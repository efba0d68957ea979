package io.mrcmon.formats.message;

import io.mrcmon.formats.text.Printable;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an agent knows of one volume: the message on the agents topic. Counts are since the agent
 * started, and times are on the clock of the volume's events.
 *
 * @param device its path on the host
 * @param requests those that were read from the kernel, whether or not they could be sent
 * @param droppedByKernel further requests, which found the kernel's buffer full
 * @param droppedUnsent requests that were read, and then given up because Kafka did not take them
 * @param lastDrop null if nothing was dropped
 * @param cache null if the device has none, or if it cannot be read
 * @param notes what a reader must know, such as the changes that {@code --apply} made
 */
public record AgentReport(
    int schema,
    String volume,
    Instant time,
    Instant started,
    String host,
    String device,
    long requests,
    long droppedByKernel,
    long droppedUnsent,
    @Nullable Instant lastDrop,
    @Nullable Cache cache,
    List<String> notes) {

  public static final int SCHEMA = 1;

  /** Says how many requests were dropped, and where. */
  public static String drops(long byKernel, long unsent) {
    return "%s requests were dropped: %s found the kernel's buffer full, and %s could not be sent"
        .formatted(
            Printable.count(byKernel + unsent), Printable.count(byKernel), Printable.count(unsent));
  }

  /**
   * A real cache, by its own account.
   *
   * @param policy with its settings, as {@code --cache-policy} takes it; null if there is no model
   *     of it
   * @param reads as its counters count them, corrected for wraps and resets
   * @param steadySince counts from before this time cannot be compared with later ones. It may lie
   *     ahead.
   * @param disturbance what happened at that time; null if that is when the agent started
   * @param caveat why the counters cannot be held against the model at all; null if they can
   */
  public record Cache(
      String kind,
      @Nullable String policy,
      long sizeBytes,
      long reads,
      long readMisses,
      Instant steadySince,
      @Nullable String disturbance,
      @Nullable String caveat) {}
}
